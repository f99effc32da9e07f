# The field, for ParaView, and the convergence.
all: cavity.cells.vtu cavity.history.svg

include $(firstword $(wildcard ../../gsis.mk) gsis.mk)
