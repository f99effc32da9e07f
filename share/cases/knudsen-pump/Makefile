# The pump at three rarefactions, delta. The pressure along it is in RUN.surface.csv.
RUNS = 0.3 1 3
SET = reference.delta=$*
MESH_FLAGS = --scale 1e-6

include $(firstword $(wildcard ../../gsis.mk) gsis.mk)
