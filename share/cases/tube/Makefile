# The flow rate at four rarefaction parameters, in summary.csv.
RUNS = 1 10 100 1000
SET = reference.delta=$*

include $(firstword $(wildcard ../../gsis.mk) gsis.mk)
