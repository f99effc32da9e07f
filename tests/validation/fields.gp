# Usage: gnuplot -c fields.gp DSMC.csv GSIS.csv
# Both tables have x, y, rho, ux and T over the reference scales, at scattered points.
set terminal pngcairo size 1200, 400 font "sans,11"
set datafile separator ","
set multiplot layout 1, 3
set size ratio -1
set xrange [-2:2]
set yrange [-2:2]
set palette defined (0 "#440154", 1 "#3b528b", 2 "#21918c", 3 "#5ec962", 4 "#fde725")
set object 1 circle at 0, 0 size 0.5 front fillstyle solid fillcolor "white"
set label 1 "GSIS" at -1.9, 1.8 front textcolor "white" boxed
set label 2 "DSMC" at -1.9, -1.8 front textcolor "white" boxed
set style textbox opaque fillcolor "gray30" noborder
set style fill solid noborder
unset key

array names[3] = ["rho", "ux", "T"]
array titles[3] = ["ρ / ρ_0", "u_x / c_0", "T / T_0"]
do for [k = 1:3] {
    set title titles[k]
    # The cells of the solution grow with the radius, and each is drawn as a disc that covers it.
    plot ARG2 using "x":"y":(0.03 * sqrt(column("x")**2 + column("y")**2)):(column(names[k])) \
             with circles linecolor palette, \
         ARG1 using "x":(-column("y")):(0.03125):(0.03125):(column(names[k])) \
             with boxxyerror linecolor palette
}
unset multiplot
