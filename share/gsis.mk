# Pattern rules for studies with the GSIS programs. A study of five Knudsen numbers:
#
#     CASE = cylinder.ini
#     MESH = cylinder.geo
#     RUNS = 0.01 0.03 0.1 0.3 1
#     SET = reference.knudsen=$*
#     all: summary.csv $(RUNS:%=%.surface.svg)
#     include gsis.mk
#
# Each run has a name, the % below, which the settings can use as $*.
#
#     %.flow.hdf                     the solution; one that falls short is %.unfinished.hdf
#     %.totals.csv  %.info.csv       tables of gsis-probe
#     %.accuracy.csv                 the totals with their errors
#     %.history.csv %.history.svg    the convergence
#     %.surface.csv %.surface.svg    the boundary WALL
#     %.cells.csv   %.cells.vtu      the field
#     %.check.svg                    the boundary WALL against REFERENCE; fails outside CHECKS
#     summary.csv                    the totals of all RUNS, with the run's name in front
#     gsis-clean                     removes all of these
#
# A file appears only once it is whole. Changing a setting makes again the files that it affects.

CASE ?= $(firstword $(wildcard *.ini))
MESH ?= $(firstword $(wildcard *.geo *.msh *.su2 *.unv))
RUNS ?= $(basename $(notdir $(CASE)))
MESH_FLAGS ?= # for mesh2gsis, such as --scale 0.001
SET ?= # KEY=VALUE overrides of the case; quote one that has spaces
ACCURACY ?= # such as 2%: gsis-run then solves, and takes MESH_FLAGS and SOLVE_FLAGS
RANKS ?= 1
SOLVE_FLAGS ?=
PROBE_FLAGS ?= # for the tables, such as --reduced
WALL ?= wall
REFERENCE ?= # a table or a SPARTA dump
CHECKS ?= # for gsis-compare, such as --by theta_deg --check Cp:2%

# Programs that were built or installed beside this file are found without being on the PATH.
GSIS_SHARE := $(dir $(realpath $(lastword $(MAKEFILE_LIST))))
export PATH := $(PATH):$(abspath $(GSIS_SHARE)../build/bin):$(abspath $(GSIS_SHARE)../../bin)

# Make looks a plain command up in its own PATH, not the one above, unless it goes through a shell.
SHELL := bash
.SHELLFLAGS := -o pipefail -c
.DELETE_ON_ERROR:
.PRECIOUS: %.flow.hdf .%.settings .%.tables.settings
.PHONY: gsis-clean gsis-always

gsis_default_goal := $(.DEFAULT_GOAL)
gsis_mesh = mesh2gsis $(MESH) $(MESH_FLAGS)
gsis_once = $(gsis_mesh) | vgrid $(CASE) "$${@/\#/--set=}" | gsis-solve $(CASE)
gsis_refine = gsis-run $(MESH) $(CASE) $(MESH_FLAGS) --accuracy $(strip $(ACCURACY))
gsis_solve = set -- $(SET); $(if $(strip $(ACCURACY)),$(gsis_refine),$(gsis_once)) \
             "$${@/\#/--set=}" $(SOLVE_FLAGS)
gsis_quoted = '$(subst ','\'',$1)'

# A file of settings is rewritten, and so newer than what it governs, only when they change.
gsis_note = now=$(call gsis_quoted,$1); [[ -f $@ && $$(<$@) == "$$now" ]] || printf '%s\n' "$$now" >$@

.%.settings: gsis-always
	@$(call gsis_note,$(gsis_solve))

.%.tables.settings: gsis-always
	@$(call gsis_note,$(WALL); $(PROBE_FLAGS); $(REFERENCE); $(CHECKS))

%.flow.hdf: $(CASE) $(MESH) .%.settings
	$(gsis_solve) -n $(RANKS) -o $*.unfinished.hdf
	@mv $*.unfinished.hdf $@

define gsis_table
%.$1.csv: %.flow.hdf .%.tables.settings
	gsis-probe $2 $$< $$(PROBE_FLAGS) -o $$@
endef
$(foreach table,totals info history cells,$(eval $(call gsis_table,$(table),$(table))))
$(eval $(call gsis_table,surface,surface $$(call gsis_quoted,$$(WALL))))

%.accuracy.csv: %.flow.hdf
	gsis-probe accuracy $< -o $@

%.history.svg: %.flow.hdf
	gsis-probe history $< --plot $@ >/dev/null

%.surface.svg: %.flow.hdf .%.tables.settings
	gsis-probe surface $(call gsis_quoted,$(WALL)) $< $(PROBE_FLAGS) --plot $@ >/dev/null

%.cells.vtu: %.flow.hdf .%.tables.settings
	gsis-probe cells $< $(PROBE_FLAGS) -o $@

.SECONDEXPANSION:
%.check.svg: %.flow.hdf .%.tables.settings $$(REFERENCE)
	gsis-probe surface $(call gsis_quoted,$(WALL)) $< | gsis-compare $(REFERENCE) $(CHECKS) --plot $@

summary.csv: $(RUNS:%=%.totals.csv) gsis-always
	@awk 'NR == 1 { print "run," $$0 } \
	    FNR > 1 { print substr(FILENAME, 1, length(FILENAME) - length(".totals.csv")) "," $$0 }' \
	    $(RUNS:%=%.totals.csv) >$@.part && mv $@.part $@

gsis_endings := flow.hdf unfinished.hdf totals.csv info.csv history.csv history.svg surface.csv \
                accuracy.csv surface.svg cells.csv cells.vtu check.svg
gsis-clean:
	$(RM) summary.csv $(RUNS:%=.%.settings) $(RUNS:%=.%.tables.settings) \
	    $(foreach run,$(RUNS),$(gsis_endings:%=$(run).%))

.DEFAULT_GOAL := $(or $(gsis_default_goal),summary.csv)
