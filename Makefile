BUILD ?= build
PROGRAMS := mesh2gsis vgrid gsis-solve gsis-probe gsis-compare

CFLAGS ?= -O2 -g
WARNINGS := -Wall -Wextra -Wpedantic -Wshadow -Wstrict-prototypes -Wmissing-prototypes -Wformat=2 \
            -Wundef -Wvla -Wwrite-strings -Wfloat-conversion
system_flags = $(patsubst -I%,-isystem %,$(shell pkg-config --cflags $1))
ALL_CFLAGS := -std=c11 -D_GNU_SOURCE -Ishare -I. -fno-math-errno $(WARNINGS) \
              $(call system_flags,hdf5-openmpi inih petsc ompi-c) $(CPPFLAGS) $(CFLAGS)
LIBS := -Wl,--as-needed $(shell pkg-config --libs hdf5-openmpi inih ompi-c) -lz -lm
LIBS_mesh2gsis := -lgmsh
LIBS_gsis-solve := $(shell pkg-config --libs petsc) -lmetis

objects = $(patsubst %.c,$(BUILD)/obj/%.o,$(wildcard $1/*.c $1/*/*.c))

all: $(PROGRAMS:%=$(BUILD)/bin/%)

$(BUILD)/obj/%.o: %.c
	@mkdir -p $(@D)
	$(CC) $(ALL_CFLAGS) -MMD -MP -c $< -o $@

$(BUILD)/libgsis.a: $(call objects,share/libgsis)
	$(RM) $@ && $(AR) rcs $@ $^

-include gsis-solve/kernels.mk

.SECONDEXPANSION:
$(PROGRAMS:%=$(BUILD)/bin/%): $(BUILD)/bin/%: $$(call objects,%) $$(EXTRA_%) $(BUILD)/libgsis.a
	@mkdir -p $(@D)
	$(CC) $(CFLAGS) $(LDFLAGS) $^ $(LIBS_$*) $(LIBS) -o $@

-include $(shell find $(BUILD)/obj -name '*.d' 2>/dev/null)
