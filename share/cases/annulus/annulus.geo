// The gas between two coaxial cylinders. The defaults are the paper's 60 x 42 cells.
// Any of these can be changed with `mesh2gsis --set NAME=VALUE`.
DefineConstant[
  inner = 0.5, outer = 1,  // radii
  around = 60,             // cells round the circle, a multiple of 4
  radial = 42,             // cells across the gap
  bump = 0.27,             // the cells on the walls over those in the middle; 1 is uniform
  triangles = 0            // 1: unstructured triangles, `around` of them on the inner wall
];

Point(1) = {0, 0, 0};
For i In {0:3}
  Point(10 + i) = {inner * Cos(i * Pi / 2), inner * Sin(i * Pi / 2), 0, 2 * Pi * inner / around};
  Point(20 + i) = {outer * Cos(i * Pi / 2), outer * Sin(i * Pi / 2), 0, 2 * Pi * inner / around};
EndFor
For i In {0:3}
  Circle(10 + i) = {10 + i, 1, 10 + (i + 1) % 4};
  Circle(20 + i) = {20 + i, 1, 20 + (i + 1) % 4};
EndFor

If (triangles)
  Curve Loop(1) = {20:23};
  Curve Loop(2) = {10:13};
  Plane Surface(1) = {1, 2};
Else
  For i In {0:3}
    Line(30 + i) = {10 + i, 20 + i};
  EndFor
  For i In {0:3}
    Curve Loop(1 + i) = {30 + i, 20 + i, -(30 + (i + 1) % 4), -(10 + i)};
    Plane Surface(1 + i) = {1 + i};
  EndFor
  Transfinite Curve{10:13, 20:23} = around / 4 + 1;
  If (bump == 1)
    Transfinite Curve{30:33} = radial + 1;
  Else
    Transfinite Curve{30:33} = radial + 1 Using Bump bump;
  EndIf
  Transfinite Surface{1:4};
  Recombine Surface{1:4};
EndIf

Physical Curve("inner") = {10:13};
Physical Curve("outer") = {20:23};
Physical Surface("gas") = Surface{:};
