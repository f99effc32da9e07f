// Half of a planar Knudsen pump with closed ends. Each stage is a narrow channel, 1 um high, and a
// wide one of the same length. The first narrow channel starts at x = 0. In micrometres.
DefineConstant[
  stages = 3,
  length = 20,   // of each channel
  wide = 5,      // the height of the wide ones
  size = 0.1     // of the cells in the narrow ones
];

Point(1) = {-length / 2, 0, 0};
Point(2) = {-length / 2, wide / 2, 0};
For i In {0:stages - 1}
  Point(3 + 4 * i) = {2 * i * length, wide / 2, 0};
  Point(4 + 4 * i) = {2 * i * length, 0.5, 0};
  Point(5 + 4 * i) = {(2 * i + 1) * length, 0.5, 0};
  Point(6 + 4 * i) = {(2 * i + 1) * length, wide / 2, 0};
EndFor
last = 4 * stages + 4;
Point(last - 1) = {2 * stages * length, wide / 2, 0};
Point(last) = {2 * stages * length, 0, 0};
For i In {1:last}
  Line(i) = {i, i % last + 1};
EndFor
Curve Loop(1) = {1:last};
Plane Surface(1) = {1};

Field[1] = MathEval;
Field[1].F = Sprintf("%g * (1 + 3 * (1 - Tanh(4 * Sin(Pi * x / %g) + 1)) / 2)", size, length);
Background Field = 1;
Mesh.MeshSizeExtendFromBoundary = 0;
Mesh.MeshSizeFromPoints = 0;

Physical Curve("low") = {1};
Physical Curve("wall") = {2:last - 2};
Physical Curve("high") = {last - 1};
Physical Curve("middle") = {last};
Physical Surface("gas") = {1};
