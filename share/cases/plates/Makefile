# Stress (CASE=couette.ini) or heat flux (CASE=fourier.ini) against delta, in summary.csv.
CASE = couette.ini
RUNS = 0.1 1 10
SET = reference.delta=$*

include $(firstword $(wildcard ../../gsis.mk) gsis.mk)
