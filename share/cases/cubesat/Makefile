# The drag on the body and on the panels, in summary.csv.
MESH = cubesat.stl
MESH_FLAGS = --around --scale 0.001
ACCURACY = 2%
WALL = body

include $(firstword $(wildcard ../../gsis.mk) gsis.mk)
