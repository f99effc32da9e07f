// One period of an endless duct of free triangles or tetrahedra, turned off the axes.
DefineConstant[
  solid = 0,     // 0: between plates 1 apart; 1: a tube of radius 1
  period = 0.25,
  size = 0.04,
  turn = 30      // degrees about z; a tube is also tilted
];

SetFactory("OpenCASCADE");
Mesh.MeshSizeMax = size;
a = turn * Pi / 180;
If (solid)
  along[] = {period * Cos(a) * Cos(a), period * Sin(a) * Cos(a), period * Sin(a)};
  Cylinder(1) = {0, 0, 0, along[0], along[1], along[2], 1};
  Periodic Surface{2} = {3} Translate{along[0], along[1], along[2]};
  Physical Surface("bottom") = {1};
  Physical Surface("right") = {2};
  Physical Surface("left") = {3};
  Physical Volume("gas") = {1};
Else
  Rectangle(1) = {0, 0, 0, period, 1};
  Rotate{{0, 0, 1}, {0, 0, 0}, a} { Surface{1}; }
  Periodic Curve{2} = {4} Translate{period * Cos(a), period * Sin(a), 0};
  Physical Curve("bottom") = {1};
  Physical Curve("right") = {2};
  Physical Curve("top") = {3};
  Physical Curve("left") = {4};
  Physical Surface("gas") = {1};
EndIf
