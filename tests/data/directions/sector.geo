// A sector of the ring between radii 1 and 2, from the angle `turn`.
DefineConstant[ angle = 30, turn = 11, h = 0.1 ];
a = turn * Pi / 180; b = (turn + angle) * Pi / 180;
Point(1) = {0, 0, 0, h};
Point(2) = {Cos(a), Sin(a), 0, h}; Point(3) = {2 * Cos(a), 2 * Sin(a), 0, h};
Point(4) = {2 * Cos(b), 2 * Sin(b), 0, h}; Point(5) = {Cos(b), Sin(b), 0, h};
Line(1) = {2, 3}; Circle(2) = {3, 1, 4}; Line(3) = {4, 5}; Circle(4) = {5, 1, 2};
Curve Loop(1) = {1:4}; Plane Surface(1) = {1};
Physical Curve("sides") = {1, 3}; Physical Curve("far") = {2}; Physical Curve("wall") = {4};
Physical Surface("gas") = {1};
