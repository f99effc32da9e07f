# The angle of attack, in degrees, swept into one table and one plot.
RUNS = 0 15 30 45 60 75 90
SET = reference.angle_of_attack=$*
WALL = body

all: sweep.svg

sweep.csv: summary.csv
	awk -F , -v OFS=, 'NR == 1 { $$1 = "angle" } NR == 1 || $$2 == "$(WALL)"' $< >$@

sweep.svg: sweep.csv sweep.gp
	gnuplot sweep.gp >$@

include $(firstword $(wildcard ../../gsis.mk) gsis.mk)
