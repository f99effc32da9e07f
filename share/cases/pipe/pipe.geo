// A round pipe of radius 1 along x.
DefineConstant[
  length = 4,
  around = 24,  // cells round the wall
  layers = 0    // 0: tetrahedra; otherwise that many layers of prisms
];

Point(1) = {0, 0, 0};
For i In {0:3}
  Point(2 + i) = {0, Cos(i * Pi / 2), Sin(i * Pi / 2), 2 * Pi / around};
EndFor
For i In {0:3}
  Circle(1 + i) = {2 + i, 1, 2 + (i + 1) % 4};
EndFor
Transfinite Curve{1:4} = around / 4 + 1;
Curve Loop(1) = {1:4};
Plane Surface(1) = {1};

If (layers)
  made[] = Extrude {length, 0, 0} { Surface{1}; Layers{layers}; Recombine; };
Else
  made[] = Extrude {length, 0, 0} { Surface{1}; };
EndIf

Physical Surface("inlet") = {1};
Physical Surface("outlet") = {made[0]};
Physical Surface("wall") = {made[{2:5}]};
Physical Volume("gas") = {made[1]};
