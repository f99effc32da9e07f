// Two round apertures of unit radius, the second `aside` from the axis of the first, with a pumped
// box between them.
SetFactory("OpenCASCADE");
DefineConstant[ gap = 14, aside = 4, h = 0.55 ];
Cylinder(1) = {0, 0, 0, 1, 0, 0, 1};
Box(2) = {1, -2.5, -2.5, gap - 1, 5 + aside, 5};
Cylinder(3) = {gap, aside, 0, 1, 0, 0, 1};
BooleanUnion(4) = { Volume{1}; Delete; }{ Volume{2, 3}; Delete; };
in[] = Surface In BoundingBox{-0.1, -2, -2, 0.1, 2, 2};
out[] = Surface In BoundingBox{gap + 0.9, aside - 2, -2, gap + 1.1, aside + 2, 2};
wall[] = Surface In BoundingBox{-0.1, -1.1, -1.1, 1.1, 1.1, 1.1};
wall[] += Surface In BoundingBox{gap - 0.1, aside - 1.1, -1.1, gap + 1.1, aside + 1.1, 1.1};
pump[] = Surface{:}; pump[] -= wall[]; wall[] -= {in[], out[]};
MeshSize{PointsOf{Surface{pump[]};}} = 2 * h; MeshSize{PointsOf{Surface{wall[]};}} = h;
Physical Surface("inlet") = in[]; Physical Surface("outlet") = out[];
Physical Surface("wall") = wall[]; Physical Surface("pump") = pump[]; Physical Volume("gas") = {4};
