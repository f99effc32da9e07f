# The flow rate of the upper half from free-molecular to viscous flow, in summary.csv.
RUNS = 0.01 1 100
SET = reference.delta=$*

include $(firstword $(wildcard ../../gsis.mk) gsis.mk)
