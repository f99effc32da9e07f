// A quarter of the gap between radii 1 and 5.46. Its triangles are 400 times as long as thick at the wall.
Point(1) = {0, 0, 0}; Point(2) = {1, 0, 0}; Point(3) = {0, 1, 0}; Point(4) = {5.46, 0, 0}; Point(5) = {0, 5.46, 0};
Line(1) = {2, 4}; Circle(2) = {4, 1, 5}; Line(3) = {3, 5}; Circle(4) = {2, 1, 3};
Transfinite Curve{1, 3} = 44 Using Progression 1.196; Transfinite Curve{2, 4} = 11;
Curve Loop(1) = {1, 2, -3, -4}; Plane Surface(1) = {1}; Transfinite Surface{1};
Physical Curve("axis") = {1}; Physical Curve("tube") = {2}; Physical Curve("mirror") = {3};
Physical Curve("wire") = {4}; Physical Surface("gas") = {1};
