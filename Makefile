# `make help` lists the targets.
BUILD ?= build
PROGRAMS := mesh2gsis vgrid gsis-solve gsis-probe gsis-compare
BINARIES := $(PROGRAMS:%=$(BUILD)/bin/%)
BIN := $(abspath $(BUILD)/bin)
NEED := share/packaging/need-packages
JOBS ?= $(shell nproc)

.DELETE_ON_ERROR:
.PHONY: all demo clean help
all: $(BINARIES) $(BUILD)/bin/gsis-run

# The libraries' flags are known only once their packages are installed. Make writes them to a file
# and starts again. With NO_LIBRARIES it compiles what it can without them.
ifndef NO_LIBRARIES
ifneq ($(filter-out clean help uninstall dist,$(or $(MAKECMDGOALS),all)),)
include $(BUILD)/libraries.mk
# A single goal is built on every core; several keep their order.
ifeq ($(MAKELEVEL)$(word 2,$(MAKECMDGOALS))$(if $(wildcard $(BUILD)/libraries.mk),,new),0)
MAKEFLAGS += -j$(JOBS)
endif
endif
endif

LIBRARIES ?= hdf5-openmpi ompi-c zlib
PETSC ?= petsc
$(BUILD)/libraries.mk: $(NEED)
	@$(NEED) build
	@pkg-config --print-errors --exists $(LIBRARIES) $(PETSC)
	@mkdir -p $(@D)
	@{ echo "LIBRARY_CFLAGS := $$(pkg-config --cflags $(LIBRARIES) $(PETSC))"; \
	   echo "LIBRARY_LIBS := $$(pkg-config --libs $(LIBRARIES))"; \
	   echo "PETSC_LIBS := $$(pkg-config --libs $(PETSC))"; } >$@

CFLAGS ?= -O2 -g
WARNINGS := -Wall -Wextra -Wpedantic -Wshadow -Wstrict-prototypes -Wmissing-prototypes -Wformat=2 \
            -Wundef -Wvla -Wwrite-strings -Wfloat-conversion $(if $(WERROR),-Werror)
SOURCE_FLAGS := -std=c11 -D_GNU_SOURCE -Ishare -I. -fno-math-errno $(WARNINGS) \
                $(patsubst -I%,-isystem %,$(LIBRARY_CFLAGS)) $(CPPFLAGS)
ALL_CFLAGS := $(SOURCE_FLAGS) -ffile-prefix-map='$(CURDIR)'=. $(CFLAGS)
LIBS := $(LIBRARY_LIBS) -lm
LIBS_mesh2gsis := -lgmsh -lcgns
LIBS_gsis-solve := $(PETSC_LIBS) -lmetis
LINK = $(CC) $(CFLAGS) $(LDFLAGS) -Wl,--as-needed

# V=1 shows the commands in full.
show = $(if $(V),,@echo '$1 $@';) mkdir -p $(@D);
objects = $(patsubst %.c,$(BUILD)/obj/%.o,$(wildcard $1/*.c $1/*/*.c))

$(BUILD)/obj/%.o: %.c
	$(call show,CC) $(CC) $(ALL_CFLAGS) -MMD -MP -c $< -o $@

$(BUILD)/libgsis.a: $(call objects,share/libgsis)
	$(call show,AR) $(RM) $@ && $(AR) qcs $@ $^

$(BUILD)/obj/share/libgsis/gas/gas.o: share/gases.ini

# It questions the compiler, which may be one of the packages that are still to be installed.
ifneq ($(wildcard $(BUILD)/libraries.mk)$(NO_LIBRARIES),)
include gsis-solve/kernels.mk
endif

.SECONDEXPANSION:
$(BINARIES): $(BUILD)/bin/%: $$(call objects,%) $$(EXTRA_%) $(BUILD)/libgsis.a
	$(call show,LD) $(LINK) $^ $(LIBS_$*) $(LIBS) -o $@

$(BUILD)/bin/gsis-run: share/gsis-run
	$(call show,CP) install $< $@

demo: export PATH := $(BIN):$(PATH)
demo: ANNULUS := share/cases/annulus/annulus
demo: all
	mesh2gsis $(ANNULUS).geo | vgrid $(ANNULUS).ini | gsis-solve $(ANNULUS).ini -o $(BUILD)/annulus.hdf
	@echo 'The energy balance: Q_out is the heat that leaves the gas, in units of Q0 L.'
	gsis-probe totals $(BUILD)/annulus.hdf --reduced --columns boundary,area,Q_out,Q_out_kinetic

clean:
	$(RM) -r $(BUILD)

help:
	@echo 'make                   the five programs and gsis-run, in $(BUILD)/bin'
	@echo "make demo              solve the paper's annulus"
	@echo 'make test              unit and end-to-end tests (TESTS=FILES, MESHES=FOLDER, LONG=1)'
	@echo 'make sanitize          the quick tests under ASan and UBSan'
	@echo 'make lint              formatter and linters (FILES=FILES)'
	@echo 'make fuzz              fuzz the parsers (FUZZ_SECONDS=60 each)'
	@echo 'make validate          checks against references (PARTS=NAMES, ONLY=REGEX)'
	@echo '                       PARTS=jobs draws random jobs with known answers (SEED=WORD, COUNT=N)'
	@echo 'make validate-physics  those that write share/doc/validation.md'
	@echo 'make validate-full     the nozzle at full size'
	@echo 'make particles         a Monte Carlo check for collisionless flow, as $(BUILD)/particles'
	@echo 'make bench             speed and memory ratios (PARTS=NAMES, SPARTA=PATH, UGKS=PATH)'
	@echo 'make install           and uninstall (PREFIX=$(PREFIX), DESTDIR=)'
	@echo 'make dist, make deb    a source archive or a Debian package, in $(BUILD)'

include tests/tests.mk share/packaging/packaging.mk
-include $(shell find $(BUILD)/obj -name '*.d' 2>/dev/null)
