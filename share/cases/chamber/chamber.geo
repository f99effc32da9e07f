// A drum with a neck that leads to a pump, as a half section about the x axis. In metres.
DefineConstant[
  radius = 0.2, length = 0.4,
  bore = 0.1, neck = 0.1,    // the neck's diameter and length
  size = 0.02                // of the cells in the drum
];

Point(1) = {0, 0, 0, size};
Point(2) = {0, radius, 0, size};
Point(3) = {length, radius, 0, size};
Point(4) = {length, bore / 2, 0, size / 4};
Point(5) = {length + neck, bore / 2, 0, size / 4};
Point(6) = {length + neck, 0, 0, size / 4};
For i In {1:6}
  Line(i) = {i, i % 6 + 1};
EndFor
Curve Loop(1) = {1:6};
Plane Surface(1) = {1};

Physical Curve("lid") = {1};
Physical Curve("wall") = {2, 3};
Physical Curve("neck") = {4};
Physical Curve("pump") = {5};
Physical Curve("axis") = {6};
Physical Surface("gas") = {1};
