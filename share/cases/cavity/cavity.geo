// A square cavity under a sliding lid.
DefineConstant[
  cells = 45,    // each way
  bump = 1,      // the cells on the walls over those in the middle
  triangles = 0  // 1: unstructured triangles
];

SetFactory("OpenCASCADE");
Rectangle(1) = {0, 0, 0, 1, 1};
Mesh.MeshSizeMax = 1 / cells;
If (!triangles)
  Transfinite Curve{:} = cells + 1 Using Bump bump;
  Transfinite Surface{1};
  Recombine Surface{1};
EndIf

Physical Curve("lid") = {3};
Physical Curve("walls") = {1, 2, 4};
Physical Surface("gas") = {1};
