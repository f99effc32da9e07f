# The nozzle at two Knudsen numbers. MODEL is quarter, full or axisymmetric; FINE=1 is full size.
MODEL = quarter
FINE = 0.5
RUNS = 0.5276 0.2638
WALL = inner

quarters.quarter = 1
quarters.full = 4
quarters.axisymmetric = 0
MESH_FLAGS = --set quarters=$(quarters.$(MODEL)) --set fine=$(FINE)
CASE = $(if $(filter axisymmetric,$(MODEL)),axisymmetric,nozzle).ini
SET = reference.knudsen=$* $(if $(filter quarter,$(MODEL)),boundary.symmetry.type=symmetry)

all: summary.csv $(RUNS:%=%.surface.csv)

include $(firstword $(wildcard ../../gsis.mk) gsis.mk)
