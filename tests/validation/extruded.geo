// The cylinder, one diameter deep between two planes.
Include "../../share/cases/cylinder/cylinder.geo";
Delete Physicals;

wall[] = {}; far_side[] = {}; ends[] = {1:4};
For i In {1:4}
  made[] = Extrude {0, 0, 1} { Surface{i}; Layers{2}; Recombine; };
  ends[] += {made[0]};
  far_side[] += {made[3]};
  wall[] += {made[5]};
EndFor

Physical Surface("wall") = wall[];
Physical Surface("far") = far_side[];
Physical Surface("ends") = ends[];
Physical Volume("gas") = Volume{:};
