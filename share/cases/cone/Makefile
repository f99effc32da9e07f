# The loads on the forebody.
WALL = forebody

all: cone.totals.csv cone.surface.csv

include $(firstword $(wildcard ../../gsis.mk) gsis.mk)
