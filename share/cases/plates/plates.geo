// A strip between two parallel plates, a tenth as wide as their gap.
DefineConstant[
  across = 60, along = 2,  // cells
  bump = 0.1               // the cells on the plates over those in the middle
];

SetFactory("OpenCASCADE");
Rectangle(1) = {0, 0, 0, 0.1, 1};
Transfinite Curve{1, 3} = along + 1;
Transfinite Curve{2, 4} = across + 1 Using Bump bump;
Transfinite Surface{1};
Recombine Surface{1};

Physical Curve("bottom") = {1};
Physical Curve("right") = {2};
Physical Curve("top") = {3};
Physical Curve("left") = {4};
Physical Surface("gas") = {1};
