// A circular cylinder in a round far field. The defaults are the paper's 240 x 88 cells.
// Any of these can be changed with `mesh2gsis --set NAME=VALUE`.
DefineConstant[
  diameter = 1,
  far = 5,        // radius of the far field, in diameters
  around = 240,   // cells round the circle, a multiple of 4
  radial = 88,    // cells from the wall to the far field
  stretch = 37.5, // the outermost cell's height over the first's
  triangles = 0   // 1: unstructured triangles, `around` of them on the wall
];

Point(1) = {0, 0, 0};
For i In {0:3}
  x = diameter * Cos(i * Pi / 2);
  y = diameter * Sin(i * Pi / 2);
  Point(10 + i) = {x / 2, y / 2, 0, Pi * diameter / around};
  Point(20 + i) = {x * far, y * far, 0, 2 * far * Pi * diameter / around};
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
  Transfinite Curve{30:33} = radial + 1 Using Progression stretch^(1 / (radial - 1));
  Transfinite Surface{1:4};
  Recombine Surface{1:4};
EndIf

Physical Curve("wall") = {10:13};
Physical Curve("far") = {20:23};
Physical Surface("gas") = Surface{:};
