#!/usr/bin/env bats
# The gas round and inside shapes, against their exact areas and volumes.

load ../support/helpers
load ../support/meshes

stl() {
    python3 "$ROOT/tests/support/shapes.py" "$@"
}

# area BOUNDARY: in mesh.hdf.
area() {
    gsis-probe boundaries mesh.hdf | value area "$1"
}

names() {
    gsis-probe boundaries mesh.hdf | values boundary | paste -sd ' '
}

# outline X,Y...: a SPARTA file of lines through these points.
outline() {
    printf 'outline\n\n%d points\n%d lines\n\nPoints\n\n' $# $(($# - 1))
    printf '%s\n' "${@/,/ }" | nl
    printf '\nLines\n\n'
    seq $(($# - 1)) | awk '{ print $1, $1, $1 + 1 }'
}

@test "a ball with flipped facets, gaps and holes keeps its area and volume on few cells" {
    stl 'spoiled(ball("ball", 0, 0, 0, 1, 40), gap=1e-4, missing=3)' >ball.stl
    run -0 mesh2gsis ball.stl --inside -o mesh.hdf
    assert_output --regexp 'small holes? (is|are) closed; the largest is at \('
    assert_equal "$(names)" wall
    assert_close "$(area wall)" "$(calc '4 * pi')" 0.004
    assert_close "$(info volume mesh.hdf)" "$(calc '4 * pi / 3')" 0.004
    assert_at_most "$(info cells mesh.hdf)" 5000
}

@test "parts that overlap are united, and keep their names and edges" {
    stl 'turned(box("bus", 0, 0, 0, 2, 1, 1, cuts=(2, 3, 1)))' \
        'turned(box("mast", 0.5, 0.25, 0.5, 1, 0.75, 2))' \
        'turned(box("hidden", 1.2, 0.2, 0.2, 1.8, 0.8, 0.8))' >craft.stl
    mesh2gsis -q craft.stl --around --size 0.5 -o mesh.hdf
    assert_equal "$(names)" 'bus mast far'
    assert_close "$(area bus)" 9.75 1e-4
    assert_close "$(area mast)" 2.25 1e-4
}

@test "the CubeSat meshes, from text and from binary STL" {
    local cubesat=$ROOT/share/cases/cubesat/cubesat.stl
    mesh2gsis -q "$cubesat" --around --scale 0.001 --size 0.08 -o mesh.hdf
    assert_close "$(area panels)" "$(calc '4 * 0.3 * 0.082 + 2 * 0.002 * 0.682')" 1e-4
    gmsh -v 1 "$cubesat" -save -bin -o binary.stl
    mesh2gsis -q --around --scale 0.001 --size 0.08 -o mesh.hdf <binary.stl
    assert_close "$(area wall)" 0.2568 1e-3
    truncate -s 1000 binary.stl
    refused 'truncated or damaged: it announces 36 facets' binary.stl --around
    refused 'truncated' --around <(head -n 20 "$cubesat")
}

@test "the groups of an OBJ file name the ports of a vessel, as its message advises" {
    printf '%s\n' 'v 0 0 0' 'v 1 0 0' 'v 0 1 0' 'v 0 0 1' 'g shell' 'f 1 2 4' 'f 2 3 4' \
        'f 3 1 4' >open.obj
    refused 'add --around .* or --inside' open.obj
    refused 'no inside: it is open at \(.*named part for each port' open.obj --inside
    printf 'g port\nf 1 3 2\n' | cat open.obj - >closed.obj
    mesh2gsis -q closed.obj --inside --size 0.3 -o mesh.hdf
    assert_close "$(area port)" 0.5 1e-9
    assert_close "$(info volume mesh.hdf)" "$(calc '1 / 6')" 1e-9
    echo 'f 1 2 7' >>open.obj
    refused 'open.obj:9: the face uses point 7' open.obj --inside
}

@test "the units of STEP and IGES files are honoured, and a script can draw a body" {
    echo 'SetFactory("OpenCASCADE"); Cylinder(1) = {0, 0, 0, 20, 0, 0, 10};' >can.geo
    gmsh -v 1 -0 can.geo -o can.step
    sed 's/\.MILLI\./.CENTI./' can.step >large.step
    mesh2gsis -q large.step --inside --size 0.05 -o mesh.hdf
    assert_close "$(info volume mesh.hdf)" "$(calc 'pi * 0.002')" 0.005
    mesh2gsis -q "$ROOT/tests/data/ball.igs" --inside --size 0.008 -o mesh.hdf
    assert_close "$(info volume mesh.hdf)" "$(calc '4 * pi / 3 * 0.0254 ^ 3')" 0.01
    mesh2gsis -q can.geo --around --size 5 -o mesh.hdf
    assert_close "$(area wall)" "$(calc 'pi * 600')" 0.01
    refused 'truncated or damaged' --around <(head -n 40 can.step)
}

@test "an outline gives a plane mesh, or one with an axis if it rests on y = 0" {
    outline 0,0 1,0 1,1 0,1 0,0 >square.surf
    mesh2gsis -q square.surf --around -o mesh.hdf
    assert_equal "$(names)" 'wall far'
    assert_close "$(area wall)" 4 1e-9
    outline 0,0 4,3 4,0 >cone.surf
    mesh2gsis -q cone.surf --around -o mesh.hdf
    assert_equal "$(names)" 'wall far axis'
    assert_close "$(area wall)" 8 1e-9
    outline 0,-1 2,-1 2,1 0,1 0,-1 >can.surf
    mesh2gsis -q can.surf --inside --axis -o mesh.hdf
    assert_close "$(info volume mesh.hdf)" 2 1e-9
}

@test "--far moves the outer boundary, and --refine divides the sizes" {
    outline 0,0 1,0 1,1 0,1 0,0 >square.surf
    mesh2gsis -q square.surf --around -o plain.hdf
    mesh2gsis -q square.surf --around --far 2 -o mesh.hdf
    assert_close "$(area far)" "$(calc '2 * pi * (sqrt(0.5) + 4)')" 0.005
    mesh2gsis -q square.surf --around --refine 2 -o mesh.hdf
    assert_close "$(info cells mesh.hdf)" "$((4 * $(info cells plain.hdf)))" 0.2
    refused 'over 2000000 facets.*--size' square.surf --around --size 1e-7
    refused 'finished mesh' plain.hdf --refine 2
}

@test "a sheet, and a named curve in the gas, are walls with two sides" {
    stl 'plate("sail", (0, 0, 0), (1, 0, 0), (0, 2, 1))' >sail.stl
    run -0 mesh2gsis sail.stl --around --size 0.6 -o mesh.hdf
    assert_output --partial 'gas is on both sides'
    assert_close "$(area wall)" "$(calc '2 * sqrt(5)')" 1e-6
    cat >plate.geo <<'GEO'
SetFactory("OpenCASCADE");
Rectangle(1) = {-1, -1, 0, 3, 2};
Point(5) = {0, 0, 0}; Point(6) = {1, 0, 0}; Line(5) = {5, 6}; Curve{5} In Surface{1};
Physical Curve("plate") = {5}; Physical Curve("far") = {1:4}; Physical Surface("gas") = {1};
GEO
    mesh2gsis -q plate.geo -o mesh.hdf
    assert_close "$(area plate)" 2 1e-9
}

# block COUNT LAYERS: a graded block, as its author would write it for so many cells.
block() {
    cat <<GEO
Point(1) = {0, 0, 0}; Point(2) = {1, 0, 0}; Point(3) = {1, 1, 0}; Point(4) = {0, 1, 0};
Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {4, 3}; Line(4) = {1, 4};
Curve Loop(1) = {1, 2, -3, -4}; Plane Surface(1) = {1};
Transfinite Curve{1, 3} = $1 + 1 Using Progression 16^(1 / $1);
Transfinite Curve{2, 4} = $1 + 1 Using Bump 0.1;
Transfinite Surface{1}; Recombine Surface{1};
low[] = Extrude {0, 0, 1} { Surface{1}; Layers{$2 * 2}; Recombine; };
Extrude {0, 0, 1} { Surface{low[0]}; Layers{{$2, $2}, {0.1, 1}}; Recombine; }
GEO
}

@test "--refine keeps the grading of transfinite curves and of layers" {
    block 4 1 >coarse.geo
    block 8 2 >fine.geo
    mesh2gsis -q coarse.geo --refine 2 -o refined.hdf 2>/dev/null
    mesh2gsis -q fine.geo -o fine.hdf 2>/dev/null
    local mesh
    for mesh in refined fine; do
        h5dump -d mesh/nodes -y -m %.3f "$mesh.hdf" | grep -oE '[0-9]\.[0-9]{3}' | sort >"$mesh.txt"
    done
    assert_equal "$(wc -l <fine.txt)" $((3 * 9 * 9 * 9))
    diff refined.txt fine.txt
}

@test "--refine divides a script's own sizes and size factor" {
    echo 'SetFactory("OpenCASCADE"); Rectangle(1) = {0, 0, 0, 1, 1}; Physical Curve("wall") = {1:4};
        Physical Surface("gas") = {1}; Mesh.MeshSizeMax = 0.05; Mesh.MeshSizeFactor = 2;' >square.geo
    mesh2gsis -q square.geo --refine 1.5 -o mesh.hdf
    assert_equal "$(boundary_counts mesh.hdf)" wall:60
}
