// Two channels of unit width and length `leg`, which meet in a mitre.
DefineConstant[ leg = 50, bend = 55, turn = 17, h = 0.25 ];
c = Cos(bend * Pi / 180); s = Sin(bend * Pi / 180); t = Tan(bend * Pi / 360);
Point(1) = {-leg, 0, 0, h}; Point(2) = {0, 0, 0, h}; Point(3) = {leg * c, leg * s, 0, h};
Point(4) = {leg * c - s, leg * s + c, 0, h}; Point(5) = {-t, 1, 0, h}; Point(6) = {-leg, 1, 0, h};
For k In {1:6}
  Line(k) = {k, k % 6 + 1};
EndFor
Curve Loop(1) = {1:6}; Plane Surface(1) = {1};
Rotate {{0, 0, 1}, {0, 0, 0}, turn * Pi / 180} { Surface{1}; }
Physical Curve("wall") = {1, 2, 4, 5}; Physical Curve("outlet") = {3}; Physical Curve("inlet") = {6};
Physical Surface("gas") = {1};
