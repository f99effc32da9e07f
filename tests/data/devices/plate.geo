// A square plate of side 1, or in 2D a strip, in free triangles or tetrahedra. Its `front` faces
// -y before all is turned about z.
DefineConstant[solid = 0, turn = 20, size = 0.25];

SetFactory("OpenCASCADE");
Mesh.MeshSizeMax = size;
Mesh.MeshSizeExtendFromBoundary = 0;
If (solid)
  Box(1) = {-0.8, -0.3, -0.8, 1.6, 0.7, 1.6};
  Box(2) = {-0.5, 0, -0.5, 1, 0.1, 1};
  BooleanDifference(3) = {Volume{1}; Delete;}{Volume{2}; Delete;};
  front[] = Surface In BoundingBox{-0.6, -0.01, -0.6, 0.6, 0.01, 0.6};
  body[] = Surface In BoundingBox{-0.6, -0.01, -0.6, 0.6, 0.2, 0.6};
  far[] = Surface{:};
  far[] -= body[];
  body[] -= front[];
  Physical Surface("front") = front[];
  Physical Surface("wall") = body[];
  Physical Surface("far") = far[];
  Physical Volume("gas") = {3};
  Rotate{{0, 0, 1}, {0, 0, 0}, turn * Pi / 180} { Volume{3}; }
Else
  Rectangle(1) = {-0.8, -0.3, 0, 1.6, 0.7};
  Rectangle(2) = {-0.5, 0, 0, 1, 0.1};
  BooleanDifference(3) = {Surface{1}; Delete;}{Surface{2}; Delete;};
  front[] = Curve In BoundingBox{-0.6, -0.01, -1, 0.6, 0.01, 1};
  body[] = Curve In BoundingBox{-0.6, -0.01, -1, 0.6, 0.2, 1};
  far[] = Curve{:};
  far[] -= body[];
  body[] -= front[];
  Physical Curve("front") = front[];
  Physical Curve("wall") = body[];
  Physical Curve("far") = far[];
  Physical Surface("gas") = {3};
  Rotate{{0, 0, 1}, {0, 0, 0}, turn * Pi / 180} { Surface{3}; }
EndIf
