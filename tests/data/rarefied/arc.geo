// A planar duct of unit width that turns through 150 degrees.
DefineConstant[ h = 0.4 ];
c = Cos(5 * Pi / 6); s = Sin(5 * Pi / 6);
Point(1) = {0, 0, 0, h}; Point(2) = {8, 0, 0, h}; Point(3) = {9, 0, 0, h};
Point(4) = {9 * c, 9 * s, 0, h}; Point(5) = {8 * c, 8 * s, 0, h};
Line(1) = {2, 3}; Circle(2) = {3, 1, 4}; Line(3) = {4, 5}; Circle(4) = {5, 1, 2};
Curve Loop(1) = {1:4}; Plane Surface(1) = {1};
Physical Curve("inlet") = {1}; Physical Curve("outlet") = {3}; Physical Curve("wall") = {2, 4};
Physical Surface("gas") = {1};
