set terminal svg size 640,420 background "white"
set datafile separator ","
set key top left
set grid
set xlabel "Angle of attack (degrees)"
set ylabel "Coefficient"
plot for [name in "Cd Cl Cmy"] "sweep.csv" using "angle":name with linespoints title name
