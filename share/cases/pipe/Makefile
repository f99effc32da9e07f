# The flow rate at two Knudsen numbers, in summary.csv.
RUNS = 0.1 1
SET = reference.knudsen=$*

include $(firstword $(wildcard ../../gsis.mk) gsis.mk)
