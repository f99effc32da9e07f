# The hot loops, each compiled from one source for each instruction set, precision and width of a block.
KERNEL_SETS := scalar baseline $(if $(filter x86_64%,$(shell $(CC) -dumpmachine)),avx2 avx512)
KERNEL_scalar := -DPACK_BYTES=0 -fno-tree-vectorize
KERNEL_baseline := -DPACK_BYTES=16
KERNEL_avx2 := -DPACK_BYTES=32 -mavx2 -mfma
KERNEL_avx512 := -DPACK_BYTES=64 -mavx512f -mavx512dq -mavx512vl -mfma
# GCC otherwise copies the structs of packs through memory.
KERNEL_FLAGS := $(if $(findstring clang,$(shell $(CC) --version)),,\
                  -fno-var-tracking --param sra-max-scalarization-size-Ospeed=4096)
KERNEL_double := -DDOUBLE_PRECISION
KERNEL_single_wide := -DLANES=WIDE_BLOCK

# $1: source, $2: instruction set, $3: precision and width
define kernel_build
EXTRA_gsis-solve += $(BUILD)/obj/kernels/$1_$2_$3.o
$(BUILD)/obj/kernels/$1_$2_$3.o: $(wildcard gsis-solve/*/kernel/$1.c)
	$$(call show,CC) $$(CC) $$(ALL_CFLAGS) -ffp-contract=fast $(KERNEL_FLAGS) $(KERNEL_$2) $(KERNEL_$3) -DBUILD_NAME=$2_$3 \
		-MMD -MP -c $$< -o $$@
endef

$(foreach set,$(KERNEL_SETS),\
	$(foreach variant,single single_wide double,\
		$(eval $(call kernel_build,transport,$(set),$(variant))))\
	$(eval $(call kernel_build,fluxes,$(set),double))\
	$(eval $(call kernel_build,relaxation,$(set),double))\
	$(eval $(call kernel_build,emission,$(set),double)))

# They need no library, so a cross compiler can check them.
.PHONY: kernels
kernels: $(EXTRA_gsis-solve)
