// A sphere of diameter 1 in a round far field, meshed as a cube blown up.
DefineConstant[
  far = 3,        // radius of the far field
  around = 32,    // cells round the sphere, a multiple of 4
  radial = 20,    // hexahedra from the wall to the far field
  stretch = 16,   // the outermost one's height over the first's
  tetrahedra = 0  // 1: unstructured tetrahedra
];

// The cube's edges by their corners, and its faces by their edges.
from[] = {1, 2, 3, 4, 5, 6, 7, 8, 1, 2, 3, 4};
to[]   = {2, 3, 4, 1, 6, 7, 8, 5, 5, 6, 7, 8};
edges[] = {1, 2, 3, 4,  5, 6, 7, 8,  1, 10, -5, -9,  2, 11, -6, -10,  3, 12, -7, -11,  4, 9, -8, -12};

Point(100) = {0, 0, 0};
For shell In {0:20:20}
  r = shell ? far : 0.5;
  For c In {0:7}
    a = Pi / 4 + c * Pi / 2;
    Point(shell + 1 + c) = {r * Sqrt(2 / 3) * Cos(a), r * Sqrt(2 / 3) * Sin(a),
                            r / Sqrt(3) * (c < 4 ? -1 : 1), 2 * Pi * r / around};
  EndFor
  For e In {0:11}
    Circle(shell + 1 + e) = {shell + from[e], 100, shell + to[e]};
  EndFor
  For f In {0:5}
    For s In {0:3}
      sides[s] = edges[4 * f + s] + (edges[4 * f + s] < 0 ? -shell : shell);
    EndFor
    Curve Loop(shell + 1 + f) = sides[];
    Surface(shell + 1 + f) = {shell + 1 + f} In Sphere {100};
  EndFor
EndFor

If (tetrahedra)
  Surface Loop(1) = {21:26};
  Surface Loop(2) = {1:6};
  Volume(1) = {1, 2};
Else
  For c In {1:8}
    Line(40 + c) = {c, 20 + c};
  EndFor
  For e In {0:11}
    Curve Loop(41 + e) = {1 + e, 40 + to[e], -(21 + e), -(40 + from[e])};
    Surface(41 + e) = {41 + e};
  EndFor
  For f In {0:5}
    For s In {0:3}
      sides[s] = 40 + Abs(edges[4 * f + s]);
    EndFor
    Surface Loop(1 + f) = {1 + f, 21 + f, sides[]};
    Volume(1 + f) = {1 + f};
  EndFor
  Transfinite Curve{1:12, 21:32} = around / 4 + 1;
  Transfinite Curve{41:48} = radial + 1 Using Progression stretch^(1 / (radial - 1));
  Transfinite Surface{:};
  Recombine Surface{:};
  Transfinite Volume{:};
EndIf

Physical Surface("wall") = {1:6};
Physical Surface("far") = {21:26};
Physical Volume("gas") = Volume{:};
