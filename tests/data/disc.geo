// The outline of a cylinder, for --around.
SetFactory("OpenCASCADE");
Disk(1) = {0, 0, 0, 0.5};
