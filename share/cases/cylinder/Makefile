# The paper's cylinder at two Knudsen numbers, checked against DSMC.
RUNS = 0.1 0.01
SET = reference.knudsen=$*
REFERENCE = $(GSIS_SHARE)reference/dsmc/cylinder-adiabatic-kn$*/surface.csv
CHECKS = --by theta_deg --check Cp:2% --check Cf:5%

all: summary.csv $(RUNS:%=%.check.svg)

include $(firstword $(wildcard ../../gsis.mk) gsis.mk)
