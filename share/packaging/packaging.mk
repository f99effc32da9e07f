# Installation and packages; a part of the top Makefile.

.PHONY: install uninstall dist deb

PREFIX ?= /usr/local
VERSION := $(shell sed -n 's/.*define GSIS_VERSION "\(.*\)"/\1/p' share/libgsis/base/options.h)
TO = $(DESTDIR)$(PREFIX)
COMPLETIONS := share/bash-completion/completions

# $(call sources,PATHS): the files there, less what running a case leaves behind.
sources = find $1 -type f ! -name '.*.settings' ! -name '*.pyc' \
          ! -regex '.*cases/.*\.\(hdf\|csv\|svg\|vtu\)'

# $(call copy_tree,FOLDER,PATHS-IN-IT,TARGET)
copy_tree = (cd $1 && $(call sources,$2)) | \
            while read -r file; do install -D -m 644 "$1/$$file" "$3/$$file" || exit; done

# Make looks in PREFIX/include, so that `include gsis.mk` needs no path.
define install_files
install -D -t "$(TO)/bin" $(BINARIES) share/gsis-run
install -D -m 644 -t "$(TO)/share/man/man1" share/man/*.1
install -D -m 644 -t "$(TO)/share/man/man5" share/man/*.5
$(call copy_tree,share,cases reference gsis.mk gases.ini,$(TO)/share/gsis)
$(call copy_tree,share/doc,.,$(TO)/share/doc/gsis)
sed -i 's,](\.\./,](../../gsis/,g' "$(TO)/share/doc/gsis/"*.md
sed 's,](share/doc/,](,g' README.md | install -m 644 /dev/stdin "$(TO)/share/doc/gsis/README.md"
install -m 644 share/packaging/copyright "$(TO)/share/doc/gsis"
install -D -m 644 share/packaging/completion.bash "$(TO)/$(COMPLETIONS)/gsis-solve"
for p in $(filter-out gsis-solve,$(PROGRAMS)) gsis-run; do ln -sf gsis-solve "$(TO)/$(COMPLETIONS)/$$p"; done
install -d "$(TO)/include"
ln -sf ../share/gsis/gsis.mk "$(TO)/include/gsis.mk"
endef

install: all
	$(install_files)

uninstall:
	for p in $(PROGRAMS) gsis-run; do $(RM) "$(TO)/bin/$$p" "$(TO)/$(COMPLETIONS)/$$p"; done
	for page in $(notdir $(wildcard share/man/*)); do $(RM) "$(TO)/share/man/"man?/$$page; done
	$(RM) -r "$(TO)/include/gsis.mk" "$(TO)/share/gsis" "$(TO)/share/doc/gsis"

dist:
	@mkdir -p $(BUILD)
	$(call sources,Makefile README.md .ci .clang-* .gitignore .mypy.ini $(PROGRAMS) share tests) | \
	    LC_ALL=C sort | tar -czf $(BUILD)/gsis-$(VERSION).tar.gz --files-from - \
	    --owner 0 --group 0 --numeric-owner --transform 's,^,gsis-$(VERSION)/,S'

deb: TO = $(BUILD)/deb/debian/gsis/usr
deb: all
	@$(NEED) deb
	$(RM) -r $(BUILD)/deb
	$(install_files)
	share/packaging/make-deb $(BUILD)/deb $(VERSION)
