# The flow rate from free-molecular to viscous flow, in summary.csv.
RUNS = 0.01 0.1 1 10 100
SET = reference.delta=$*

include $(firstword $(wildcard ../../gsis.mk) gsis.mk)
