# The paper's annulus by both iterations; CIS takes thousands of steps.
RUNS = gsis cis
SET = solver.method=$* solver.max_iterations=10000
PROBE_FLAGS = --reduced

all: gsis.totals.csv gsis.history.svg

include $(firstword $(wildcard ../../gsis.mk) gsis.mk)
