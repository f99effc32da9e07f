// A 3U CubeSat along x, centred on the origin, in a box of gas. In metres.
DefineConstant[
  length = 0.34, width = 0.1,
  gap = 0.08,   // to the far field; with no collisions it may be near
  size = 0.06   // of the cells
];

SetFactory("OpenCASCADE");
Box(1) = {-length / 2 - gap, -width / 2 - gap, -width / 2 - gap, length + 2 * gap, width + 2 * gap, width + 2 * gap};
Box(2) = {-length / 2, -width / 2, -width / 2, length, width, width};
BooleanDifference(3) = {Volume{1}; Delete;}{Volume{2}; Delete;};
body[] = Surface In BoundingBox{-(length + gap) / 2, -(width + gap) / 2, -(width + gap) / 2,
                                (length + gap) / 2, (width + gap) / 2, (width + gap) / 2};
far[] = Surface{:};
far[] -= body[];
MeshSize{PointsOf{Volume{3};}} = size;

Physical Surface("body") = body[];
Physical Surface("far") = far[];
Physical Volume("gas") = {3};
