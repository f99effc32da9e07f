# Tests, linters, fuzzing, validation and benchmarks; a part of the top Makefile.

.PHONY: test test-packages sanitize objects sanitized-objects lint lint-packages fuzz fuzzers
.PHONY: particles validate validate-physics validate-full bench

test-packages:
	@$(NEED) test

lint-packages:
	@$(NEED) lint

# Unit tests and fuzzers may call any program's code but its main().
TESTED ?= $(PROGRAMS)
$(BUILD)/programs.a: $(filter-out %/main.o,$(foreach p,$(TESTED),$(call objects,$p) $(EXTRA_$p)))
	$(call show,AR) $(RM) $@ && $(AR) qcs $@ $^

ARCHIVES := $(BUILD)/programs.a $(BUILD)/libgsis.a
EVERY_LIB := $(LIBS_mesh2gsis) $(LIBS_gsis-solve) $(LIBS)

# The folders with the longest files go first, so that no core waits for one at the end.
LONG_TESTS := $(wildcard tests/project/*.bats tests/flows/*.bats)
TESTS ?= $(LONG_TESTS) $(filter-out $(LONG_TESTS),$(wildcard tests/*/*.bats tests/unit/test_*.c))
UNIT_TESTS := $(patsubst tests/%.c,$(BUILD)/%,$(filter %.c,$(TESTS)))
UNIT_SUPPORT := $(filter-out $(BUILD)/obj/tests/unit/test_%,$(call objects,tests/unit))

$(call objects,tests/unit): | test-packages

$(BUILD)/fixtures.a: $(UNIT_SUPPORT)
	$(call show,AR) $(RM) $@ && $(AR) qcs $@ $^

$(BUILD)/unit/%: $(BUILD)/obj/tests/unit/%.o $(BUILD)/fixtures.a $(ARCHIVES)
	$(call show,LD) $(LINK) $^ $(EVERY_LIB) -lcmocka -o $@

# The test-particle Monte Carlo. Tests find it beside the folder of the programs.
$(BUILD)/particles: $(call objects,tests/particles) $(BUILD)/libgsis.a
	$(call show,LD) $(LINK) $^ $(LIBS) -o $@

particles: $(BUILD)/particles

test: all particles $(UNIT_TESTS) | test-packages
	@GSIS_BIN='$(BIN)' JOBS=$(JOBS) tests/run $(filter %.bats,$(TESTS)) $(UNIT_TESTS)

# Compiles the programs, but does not link them.
objects: $(foreach p,$(PROGRAMS) share/libgsis tests/particles,$(call objects,$p) $(EXTRA_$p))

SANITIZE := -O1 -g1 -fno-omit-frame-pointer -fsanitize=address,undefined -fno-sanitize-recover=all

# On the unrolled kernels these checks take minutes to compile. ASan still sees every access there.
SANITIZE_KERNELS := -fno-sanitize-address-use-after-scope \
                    -fno-sanitize=null,alignment,pointer-overflow,object-size,bounds
$(BUILD)/obj/kernels/%.o: ALL_CFLAGS += $(if $(SANITIZED),$(SANITIZE_KERNELS))

ifdef SANITIZED
$(BUILD)/bin/gsis-solve $(UNIT_TESTS): $(BUILD)/obj/tests/support/mpi_leaks.o

# A kernel that this processor cannot run only has to link.
ifeq ($(shell grep -m 1 -ow avx512f /proc/cpuinfo),)
$(foreach o,$(EXTRA_gsis-solve),$(if $(findstring avx512,$(notdir $o)),$o)): \
    ALL_CFLAGS += -O0 -g0 -U_FORTIFY_SOURCE -fno-sanitize=all
endif
endif

SANITIZED_BUILD = --no-print-directory BUILD=$(BUILD)/sanitize CFLAGS='$(SANITIZE)'

sanitize:
	@SANITIZED=1 $(MAKE) $(SANITIZED_BUILD) test

sanitized-objects:
	@SANITIZED=1 $(MAKE) $(SANITIZED_BUILD) objects

FUZZ_SECONDS ?= 60
FUZZERS := $(patsubst tests/fuzz/%.c,$(BUILD)/fuzzers/%,$(wildcard tests/fuzz/fuzz_*.c))

$(FUZZERS): $(BUILD)/fuzzers/%: $(BUILD)/obj/tests/fuzz/%.o $(ARCHIVES)
	$(call show,LD) $(LINK) -fsanitize=fuzzer $^ $(EVERY_LIB) -o $@

fuzzers: $(FUZZERS)
	@tests/fuzz/run $(FUZZ_SECONDS) $^

# The solver has no parser, and its kernels are slow to instrument.
fuzz:
	@$(NEED) fuzz
	@$(MAKE) --no-print-directory BUILD=$(BUILD)/fuzz CC=clang \
	    TESTED='$(filter-out gsis-solve,$(PROGRAMS))' \
	    CFLAGS='$(SANITIZE) -fsanitize=fuzzer-no-link' fuzzers

FILES ?= $(shell find $(PROGRAMS) share tests .ci -type f)
SCRIPTS = $(sort $(filter %.bash %.bats %.sh,$(FILES)) \
                 $(shell grep -lIE '^.!/(usr/bin/env bash|bin/sh)$$' $(FILES)))
# Most of mypy's time goes into the standard library, so it takes a folder at a time.
PYTHON_FOLDERS = $(sort $(dir $(filter %.py,$(FILES))))
# $(call each,COMMAND,FILES) runs the command on one file at a time, on every core.
each = @echo '$(firstword $1): $(words $2) to check'; echo $2 | xargs -r -P $(JOBS) -n 1 sh -c '$1'

# The analyser's budget of steps for a function; this is clang's own. Its time grows in proportion.
ANALYSER_STEPS ?= 225000
TIDY_FLAGS = $(SOURCE_FLAGS) -fno-caret-diagnostics \
             -Xclang -analyzer-config -Xclang max-nodes=$(ANALYSER_STEPS)

lint: lint-packages
	@echo $(filter %.c %.h,$(FILES)) | xargs -r clang-format --dry-run --Werror
	$(call each,shellcheck --external-sources "$$0",$(SCRIPTS))
	$(call each,mypy --config-file .mypy.ini --cache-dir /dev/null "$$0"*.py,$(PYTHON_FOLDERS))
	$(call each,groff -man -ww -z -t "$$0" 2>&1 | { ! grep .; },$(filter share/man/%,$(FILES)))
	$(call each,clang-tidy --quiet "$$0" -- $(TIDY_FLAGS),$(filter %.c,$(FILES)))

VALIDATE = @GSIS_BIN='$(BIN)' OUT='$(abspath $(BUILD))/validation' tests/validation/run

validate: all particles
	@$(NEED) validate
	$(VALIDATE) $(PARTS)

validate-physics: all
	$(VALIDATE) physics

validate-full: all
	$(VALIDATE) full

$(BUILD)/stream: tests/bench/stream.c
	$(call show,CC) $(CC) $(SOURCE_FLAGS) -O3 -march=native $< -o $@

bench: all $(BUILD)/stream | test-packages
	@GSIS_BIN='$(BIN)' OUT='$(abspath $(BUILD))/bench' STREAM='$(abspath $(BUILD))/stream' \
	    tests/bench/run $(PARTS)

.SECONDARY: $(call objects,tests/unit)
