// The 70-degree blunted cone without its sting, above the axis, with its nose at the origin.
DefineConstant[
  far = 0.075,    // radius of the far field, about the middle of the base
  fine = 1,       // multiplies the cells each way
  stretch = 150   // the outermost cell's height over the first's
];

nose = 0.0125; corner = 0.00125; base = 0.025; angle = 70 * Pi / 180;

// Where the flank leaves the nose and meets the corner, and the corner's centre.
x1 = nose * (1 - Sin(angle));               r1 = nose * Cos(angle);
r2 = base - corner * (1 - Cos(angle));      x2 = x1 + (r2 - r1) / Tan(angle);
xc = x2 + corner * Sin(angle);              rc = base - corner;

x[] = {0, x1, x2, xc, xc + corner, xc + corner};
r[] = {0, r1, r2, base, rc, 0};
ray[] = {0, 14, 50, 85, 130, 180};  // degrees from upstream, where each point's grid line ends
cells[] = {8, 24, 8, 6, 14};
radial = Round(52 * fine);

Point(31) = {nose, 0, 0};
Point(32) = {xc, rc, 0};
For i In {0:5}
  Point(1 + i) = {x[i], r[i], 0};
  Point(11 + i) = {x[5] - far * Cos(ray[i] * Pi / 180), i == 5 ? 0 : far * Sin(ray[i] * Pi / 180), 0};
  Line(21 + i) = {1 + i, 11 + i};
EndFor
Circle(1) = {1, 31, 2};
Line(2) = {2, 3};
Circle(3) = {3, 32, 4};
Circle(4) = {4, 32, 5};
Line(5) = {5, 6};

grading[] = {1, 0.35, 1, 1, 6};  // along the wall, each part's last cell over its first
For i In {0:4}
  n = Max(2, Round(cells[i] * fine));
  Circle(11 + i) = {11 + i, 6, 12 + i};
  Curve Loop(1 + i) = {1 + i, 22 + i, -(11 + i), -(21 + i)};
  Plane Surface(1 + i) = {1 + i};
  Transfinite Curve{1 + i} = n + 1 Using Progression grading[i]^(1 / (n - 1));
  Transfinite Curve{11 + i} = n + 1;
EndFor
Transfinite Curve{21:26} = radial + 1 Using Progression stretch^(1 / (radial - 1));
Transfinite Surface{:};
Recombine Surface{:};

Physical Curve("forebody") = {1:3};
Physical Curve("base") = {4, 5};
Physical Curve("far") = {11:15};
Physical Curve("axis") = {21, 26};
Physical Surface("gas") = Surface{:};
