// A strip across a normal shock, in upstream mean free paths.
DefineConstant[ length = 60, along = 150 ];

SetFactory("OpenCASCADE");
Rectangle(1) = {-length / 2, 0, 0, length, 2};
Transfinite Curve{1, 3} = along + 1;
Transfinite Curve{2, 4} = 3;
Transfinite Surface{1};
Recombine Surface{1};

Physical Curve("upstream") = {4};
Physical Curve("downstream") = {2};
Physical Curve("sides") = {1, 3};
Physical Surface("gas") = {1};
