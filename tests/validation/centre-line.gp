# Usage: gnuplot -c centre-line.gp DSMC.csv GSIS.csv
set terminal svg size 640, 400 font "sans,12" background "white"
set datafile separator ","
set xlabel "x (m)"
set key top left
set grid
stats ARG2 using "x" nooutput
plot [STATS_min:STATS_max] \
     ARG1 using "x":"rho_ratio" every 2 pointtype 6 pointsize 0.5 linecolor 1 title "ρ / ρ_0, DSMC", \
     ARG2 using "x":"rho" with lines linewidth 2 linecolor 1 title "GSIS", \
     ARG1 using "x":"T_ratio" every 2 pointtype 4 pointsize 0.5 linecolor 2 title "T / T_0, DSMC", \
     ARG2 using "x":"T" with lines linewidth 2 linecolor 2 title "GSIS"
