# Three pumps, in l/s. The pressure on the lid is in RUN.surface.csv.
RUNS = 100 300 1000
SET = 'boundary.pump.pumping_speed=$* l/s'
PROBE_FLAGS = --units mbar,l/s
WALL = lid

include $(firstword $(wildcard ../../gsis.mk) gsis.mk)
