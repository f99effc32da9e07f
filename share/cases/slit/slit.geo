// A slit of height 1 in a thin plate between two round reservoirs, above its plane of symmetry.
DefineConstant[
  thickness = 0.1,
  far = 6,        // radius of the reservoirs
  across = 12,    // cells in the half height
  radial = 18,    // cells from the mouth to the edge of a reservoir
  triangles = 0   // 1: unstructured triangles
];

// Each side is a square at the mouth and two blocks from there to the arc.
For s In {0:20:20}
  way = s ? 1 : -1;
  x = way * thickness / 2;
  Point(s + 1) = {x, 0, 0, 0.5 / across};
  Point(s + 2) = {x + way / 2, 0, 0, 1 / across};
  Point(s + 3) = {x + way / 2, 0.5, 0, 1 / across};
  Point(s + 4) = {x, 0.5, 0, 0.5 / across};
  For i In {0:2}
    Point(s + 5 + i) = {x + way * far * Cos(i * Pi / 4), far * Sin(i * Pi / 4), 0, far / across};
    Line(s + 5 + i) = {s + 2 + i, s + 5 + i};
  EndFor
  For i In {1:4}
    Line(s + i) = {s + i, s + i % 4 + 1};
  EndFor
  Curve Loop(s + 1) = {s + 1:s + 4};
  Plane Surface(s + 1) = {s + 1};
  For i In {0:1}
    Circle(s + 8 + i) = {s + 5 + i, s + 1, s + 6 + i};
    Curve Loop(s + 2 + i) = {s + 5 + i, s + 8 + i, -(s + 6 + i), -(s + 2 + i)};
    Plane Surface(s + 2 + i) = {s + 2 + i};
  EndFor
EndFor
Line(41) = {1, 21};
Line(42) = {4, 24};
Curve Loop(41) = {41, -24, -42, 4};
Plane Surface(41) = {41};

If (!triangles)
  Transfinite Curve{1:4, 8, 9, 21:24, 28, 29} = across + 1;
  Transfinite Curve{5:7, 25:27} = radial + 1 Using Progression 20^(1 / (radial - 1));
  Transfinite Curve{41, 42} = Max(2, Round(2 * thickness * across)) + 1;
  Transfinite Surface{:};
  Recombine Surface{:};
EndIf

Physical Curve("inlet") = {8, 9};
Physical Curve("outlet") = {28, 29};
Physical Curve("wall") = {7, 42, 27};
Physical Curve("symmetry") = {1, 5, 41, 21, 25};
Physical Surface("gas") = Surface{:};
