// A rotor of 25 mm in a stator of 50 mm, by their radii. It is drawn in millimetres.
SetFactory("OpenCASCADE");
DefineConstant[ h = 3 ];
Circle(1) = {0, 0, 0, 50}; Circle(2) = {0, 0, 0, 25};
Curve Loop(1) = {1}; Curve Loop(2) = {2}; Plane Surface(1) = {1, 2};
Physical Curve("stator") = {1}; Physical Curve("rotor") = {2}; Physical Surface("gas") = {1};
Mesh.MeshSizeMax = h;
