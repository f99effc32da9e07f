// A plane channel of height 1. With its bottom made an axis it is a tube of radius 1.
DefineConstant[
  length = 10,
  along = 60, across = 20,  // cells
  bump = 0.3,               // the cells at the ends and the walls over those in the middle
  triangles = 0             // 1: unstructured triangles, `across` of them in the height
];

SetFactory("OpenCASCADE");
Rectangle(1) = {0, 0, 0, length, 1};
Mesh.MeshSizeMax = 1 / across;
If (!triangles)
  Transfinite Curve{1, 3} = along + 1 Using Bump bump;
  Transfinite Curve{2, 4} = across + 1 Using Bump bump;
  Transfinite Surface{1};
  Recombine Surface{1};
EndIf

Physical Curve("bottom") = {1};
Physical Curve("outlet") = {2};
Physical Curve("top") = {3};
Physical Curve("inlet") = {4};
Physical Surface("gas") = {1};
