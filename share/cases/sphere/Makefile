# The drag on hexahedra (run 0) and on tetrahedra (run 1), in summary.csv.
RUNS = 0 1
MESH_FLAGS = --set tetrahedra=$*

include $(firstword $(wildcard ../../gsis.mk) gsis.mk)
