// 2 m by 1 m, periodic in x, with the cells and some sides in two groups.
DefineConstant[ h = 0.25 ];
Point(1) = {0, 0, 0, h};
Point(2) = {2, 0, 0, h};
Point(3) = {2, 1, 0, h};
Point(4) = {0, 1, 0, h};
Line(1) = {1, 2};
Line(2) = {2, 3};
Line(3) = {3, 4};
Line(4) = {4, 1};
Curve Loop(1) = {1:4};
Plane Surface(1) = {1};
Periodic Curve{2} = {-4} Translate{2, 0, 0};
Physical Curve("both walls") = {1, 3};
Physical Curve("left") = {4};
Physical Curve("ends") = {2, 4};
Physical Surface("gas") = {1};
Physical Surface("all") = {1};
