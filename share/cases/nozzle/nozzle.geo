// A converging-diverging nozzle in a stream along x: the contour and the domain of the DSMC runs in
// reference/dsmc/nozzle-*. The defaults give 337,440 hexahedra.
DefineConstant[
  quarters = 4,  // 4: the whole; 1: a quarter between symmetry planes; 0: the axisymmetric plane
  fine = 1       // multiplies the cells each way
];

// Stations along x, and the inner contour there. The body lies between stations 1 and 5.
x[]     = {-0.3, 0,    0.03, 0.1,  0.125, 0.189531, 0.4};
inner[] = {0.05, 0.05, 0.05, 0.02, 0.02,  0.04,     0.04};
along[] = {40, 20, 38, 16, 34, 34};          // cells from each station to the next,
along_ratio[] = {1 / 24, 2, 0.8, 1, 2, 12};  // and the last one's length over the first's

// Levels outwards: the axis, the edge of the square core, the inner wall, the outer wall, far.
out[] = {6, 14, 4, 20};
out_ratio[] = {1, 1 / 4, 1, 24};
arc = Max(1, Round(out[0] * fine));  // cells in 45 degrees

// Everything is numbered 1000 kind + 100 station + 10 level + ray, with a ray every 45 degrees.
// Points are of kind 1. Lines: 1 along x, 2 outwards, 3 round. A surface has the kind of the line
// that crosses it.
sectors = 2 * quarters;
rays = Min(sectors + 1, 8);

Macro Here
  at = 100 * i + 10 * j + k;
  next = at - k + (k + 1) % 8;  // on the next ray
  below = j == 1 ? 100 * i : at - 10;
Return

For i In {0:6}
  Point(1000 + 100 * i) = {x[i], 0, 0};
  For j In {1:4}
    For k In {0:rays - 1}
      Call Here;
      radius[] = {0, inner[i] * (k % 2 ? 0.52 : 0.45), inner[i], 0.055, 0.25};
      y = k % 4 == 2 ? 0 : radius[j] * Cos(k * Pi / 4);
      z = k % 4 == 0 ? 0 : radius[j] * Sin(k * Pi / 4);
      Point(1000 + at) = {x[i], y, z};
    EndFor
  EndFor
EndFor

For i In {0:6}
  If (i < 6)
    cells = Max(2, Round(along[i] * fine));
    lines[] = {1000 + 100 * i};
    Line(1000 + 100 * i) = {1000 + 100 * i, 1100 + 100 * i};
    For j In {1:4}
      For k In {0:rays - 1}
        Call Here;
        Line(1000 + at) = {1000 + at, 1100 + at};
        lines[] += {1000 + at};
      EndFor
    EndFor
    Transfinite Curve{lines[]} = cells + 1 Using Progression along_ratio[i]^(1 / (cells - 1));
  EndIf
  For j In {1:4}
    For k In {0:rays - 1}
      Call Here;
      If (j > 1 || k % 2 == 0)  // outward lines are named after their outer end
        cells = j == 1 ? arc : Max(2, Round(out[j - 1] * fine));
        Line(2000 + at) = {1000 + below, 1000 + at};
        Transfinite Curve{2000 + at} = cells + 1 Using Progression out_ratio[j - 1]^(1 / Max(1, cells - 1));
      EndIf
      If (k < sectors)
        If (j == 1)
          Line(3000 + at) = {1000 + at, 1000 + next};
        Else
          Circle(3000 + at) = {1000 + at, 1000 + 100 * i, 1000 + next};
        EndIf
        Transfinite Curve{3000 + at} = arc + 1;
      EndIf
    EndFor
  EndFor
EndFor

Macro Patch  // the surface `id` inside the four lines `sides`
  Curve Loop(id) = sides[];
  Surface(id) = {id};
  Transfinite Surface{id};
  Recombine Surface{id};
Return

far[] = {}; lips[] = {}; inside[] = {}; outside[] = {}; mirror[] = {}; axis[] = {};
For i In {0:6}
  For j In {1:4}
    For k In {0:rays - 1}
      Call Here;
      block = j > 1 || k % 2 == 0;  // the core's blocks span two sectors
      gas = i < 6 && block && !(j == 3 && i >= 1 && i <= 4);
      // In the plane the lines are the boundaries; in space, the surfaces that they sweep.
      ends = quarters ? 1000 + at : 2000 + at;
      tube = quarters ? 2000 + at : 1000 + at;
      swept = k < sectors || !quarters;
      If (gas)
        id = 3000 + at; sides[] = {1000 + below, 2100 + at, -(1000 + at), -(2000 + at)};
        Call Patch;
        If (k == 0 || k == 2) mirror[] += {id}; EndIf
      EndIf
      If (k < sectors && i < 6)
        id = 2000 + at; sides[] = {1000 + at, 3100 + at, -(1000 + next), -(3000 + at)};
        Call Patch;
      EndIf
      If (k < sectors && block && !(j == 3 && i >= 2 && i <= 4))
        id = 1000 + at; sides[] = {2000 + at, 3000 + at, -(2000 + next), -(2990 + at)};
        If (j == 1)
          sides[] = {2000 + at, 3000 + at, 3001 + at, -(2000 + at - k + (k + 2) % 8)};
        EndIf
        Call Patch;
      EndIf
      If (swept && block && (i == 0 || i == 6)) far[] += {ends}; EndIf
      If (swept && j == 4 && i < 6) far[] += {tube}; EndIf
      If (swept && j == 3 && (i == 1 || i == 5)) lips[] += {ends}; EndIf
      If (swept && j == 2 && i >= 1 && i <= 4) inside[] += {tube}; EndIf
      If (swept && j == 3 && i >= 1 && i <= 4) outside[] += {tube}; EndIf
    EndFor
  EndFor
  If (i < 6) axis[] += {1000 + 100 * i}; EndIf
EndFor

If (quarters)
  For i In {0:5}
    For j In {1:4}
      For k In {0:sectors - 1:(j == 1 ? 2 : 1)}
        Call Here;
        If (!(j == 3 && i >= 1 && i <= 4))
          sides[] = {1000 + at, 1100 + at, 3000 + at, 2000 + at, 3000 + next, 1990 + at};
          If (j == 1)
            sides[4] = 3000 + at - k + (k + 2) % 8;
            sides[5] = 2001 + at;
          EndIf
          Surface Loop(at) = sides[];
          Volume(at) = {at};
          Transfinite Volume{at};
        EndIf
      EndFor
    EndFor
  EndFor
  Physical Surface("inner") = inside[];
  Physical Surface("outer") = outside[];
  Physical Surface("lips") = lips[];
  Physical Surface("far") = far[];
  If (quarters == 1) Physical Surface("symmetry") = mirror[]; EndIf
  Physical Volume("gas") = Volume{:};
Else
  Physical Curve("inner") = inside[];
  Physical Curve("outer") = outside[];
  Physical Curve("lips") = lips[];
  Physical Curve("far") = far[];
  Physical Curve("axis") = axis[];
  Physical Surface("gas") = Surface{:};
EndIf
