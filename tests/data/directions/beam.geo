// Two apertures of unit radius or half width, `gap` apart, with a pumped stage between them.
// The second is `aside` from the axis of the first; a half (`half`) lies in y > 0.
DefineConstant[ gap = 50, depth = 1, half = 1, aside = 0, turn = 0, h = 0.35, quadrilaterals = 0 ];
H = 4.3 * h; far = gap + depth;
Point(1) = {far, aside + 1, 0, h}; Point(2) = {gap, aside + 1, 0, h}; Point(3) = {gap, aside + 6, 0, H};
Point(4) = {depth, 6, 0, H}; Point(5) = {depth, 1, 0, h}; Point(6) = {0, 1, 0, h};
If (half)
  Point(7) = {0, 0, 0, h}; Point(8) = {depth, 0, 0, h}; Point(9) = {0.5 * far, 0, 0, h};
  Point(10) = {0.6 * far, 0, 0, h}; Point(11) = {gap, 0, 0, h}; Point(12) = {far, 0, 0, h};
Else
  Point(7) = {0, -1, 0, h}; Point(8) = {depth, -1, 0, h}; Point(9) = {depth, -6, 0, H};
  Point(10) = {gap, aside - 6, 0, H}; Point(11) = {gap, aside - 1, 0, h}; Point(12) = {far, aside - 1, 0, h};
EndIf
For k In {1:12}
  Line(k) = {k, k % 12 + 1};
EndFor
Curve Loop(1) = {1:12}; Plane Surface(1) = {1};
Rotate {{0, 0, 1}, {0, 0, 0}, turn * Pi / 180} { Surface{1}; }
If (quadrilaterals)
  Recombine Surface{1};
EndIf
Physical Curve("inlet") = {6}; Physical Curve("outlet") = {12}; Physical Surface("gas") = {1};
If (half)
  Physical Curve("wall") = {1, 5}; Physical Curve("pump") = {2:4}; Physical Curve("middle") = {7:11};
Else
  Physical Curve("wall") = {1, 5, 7, 11}; Physical Curve("pump") = {2:4, 8:10};
EndIf
