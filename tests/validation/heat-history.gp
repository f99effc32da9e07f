# Usage: gnuplot -c heat-history.gp GSIS CIS; each file has the iteration and Q_out.
set terminal svg size 640, 400 font "sans,12" background "white"
set logscale x
set xlabel "iteration"
set ylabel "Q_{out} / (Q_0 L)"
set key top right
set grid
plot ARG1 volatile with linespoints pointtype 7 pointsize 0.5 title "GSIS", \
     ARG2 volatile with lines linewidth 2 title "CIS", \
     0.1 * pi dashtype 2 linecolor "black" title "Q_{in}"
