// A tube between two tanks, above its axis. The defaults are those of
// reference/published/tube_vacuum.csv, in units of the tube's radius.
DefineConstant[
  radius = 1, length = 10,
  upstream = 8, downstream = 4,  // each tank's radius, which is also its length
  across = 20, along = 48,       // cells in the tube
  tank = 24,                     // cells each way in a tank
  stretch = 12,                  // the tube's largest cell over that at a wall or a mouth
  triangles = 0                  // 1: unstructured triangles, `across` of them in a mouth
];

x[] = {-upstream, 0, length, length + downstream};
near = radius / across;
For i In {0:3}
  top = i < 2 ? upstream : downstream;
  mouth = i == 1 || i == 2;
  Point(1 + i) = {x[i], 0, 0, mouth ? near : 4 * top / tank};
  Point(5 + i) = {x[i], radius, 0, mouth ? near : 4 * top / tank};
  Point(9 + i) = {x[i], top, 0, 4 * top / tank};
  Line(1 + i) = {1 + i, 5 + i};
  Line(5 + i) = {5 + i, 9 + i};
EndFor
For i In {0:2}
  Line(11 + i) = {1 + i, 2 + i};
  Line(15 + i) = {5 + i, 6 + i};
  Curve Loop(1 + i) = {11 + i, 2 + i, -(15 + i), -(1 + i)};
  Plane Surface(1 + i) = {1 + i};
EndFor
For i In {0:2:2}
  Line(21 + i) = {9 + i, 10 + i};
  Curve Loop(5 + i) = {15 + i, 6 + i, -(21 + i), -(5 + i)};
  Plane Surface(5 + i) = {5 + i};
EndFor

If (!triangles)
  Transfinite Curve{1:4} = across + 1 Using Progression stretch^(-1 / (across - 1));
  Transfinite Curve{12, 16} = along + 1 Using Bump 1 / stretch;
  Transfinite Curve{5:8, -11, -15, -21, 13, 17, 23} = tank + 1
    Using Progression (6 * stretch)^(1 / (tank - 1));
  Transfinite Surface{:};
  Recombine Surface{:};
EndIf

Physical Curve("inlet") = {1, 5};
Physical Curve("wall") = {21, 6, 16, 7, 23};
Physical Curve("outlet") = {4, 8};
Physical Curve("axis") = {11:13};
Physical Surface("gas") = Surface{:};
