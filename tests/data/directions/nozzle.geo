// A conical nozzle with a throat of unit diameter and an exit of 5, at x = 0, and the space ahead.
DefineConstant[ h = 0.08, far = 60 ];
Point(1) = {-8.5, 0, 0, 4 * h}; Point(2) = {-5.5, 0, 0, h}; Point(3) = {0, 0, 0, 4 * h};
Point(4) = {far, 0, 0, 50 * h}; Point(5) = {0, far, 0, 80 * h}; Point(6) = {0, 2.5, 0, 3 * h};
Point(7) = {-5.5, 0.5, 0, h}; Point(8) = {-7, 2, 0, 4 * h}; Point(9) = {-8.5, 2, 0, 4 * h};
For k In {1:9}
  If (k == 4)
    Circle(k) = {4, 3, 5};
  Else
    Line(k) = {k, k % 9 + 1};
  EndIf
EndFor
Curve Loop(1) = {1:9}; Plane Surface(1) = {1};
Physical Curve("middle") = {1:3}; Physical Curve("outlet") = {4, 5}; Physical Curve("wall") = {6:8};
Physical Curve("inlet") = {9}; Physical Surface("gas") = {1};
