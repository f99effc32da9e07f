# The profile through the shock.
all: shock.profile.csv

%.profile.csv: %.flow.hdf
	gsis-probe line -15,1 15,1 --points 121 --reduced $< -o $@

include $(firstword $(wildcard ../../gsis.mk) gsis.mk)
