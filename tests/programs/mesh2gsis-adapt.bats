#!/usr/bin/env bats
# New meshes from a geometry and a solution.

load ../support/helpers
load ../support/meshes

# solve CASE [OPTION]... < MESH: into flow.hdf.
solve() {
    vgrid -q "$@" | gsis-solve -q "$@" -o flow.hdf
}

# stream KNUDSEN: a case of a slow stream round "wall".
stream() {
    printf '%s\n' '[gas]' 'name = argon' '[reference]' 'length = 1' 'temperature = 300' \
        "knudsen = $1" 'mach = 0.3' '[boundary wall]' 'type = isothermal' 'temperature = 300' \
        '[boundary far]' 'type = far-field'
}

area() {
    gsis-probe boundaries "$2" | value area "$1"
}

# bats test_tags=slow
@test "one round gives a rotor layers, and brings its torque from 30% off to within 2%" {
    cp "$ROOT"/tests/data/rotor.{geo,ini} .
    mesh2gsis -q rotor.geo --scale 0.001 | solve rotor.ini
    local exact=-1.503e-4
    assert_at_most "$(gsis-probe totals flow.hdf | value Mz rotor)" "$(calc "1.1 * $exact")"
    refused 'walls of rotor.geo reach from.*--scale' rotor.geo --adapt flow.hdf
    refused 'has no boundary "stator"' "$ROOT/tests/data/rectangle.geo" --adapt flow.hdf
    refused 'finished mesh' flow.hdf --adapt flow.hdf
    run -0 mesh2gsis rotor.geo --scale 0.001 --adapt flow.hdf -o mesh.hdf
    assert_output --partial layers
    assert_close "$(info cells mesh.hdf)" "$(calc "1.4 ^ 2 * $(info cells flow.hdf)")" 0.15
    refused 'mesh.hdf holds no solution' rotor.geo --adapt mesh.hdf
    solve rotor.ini <mesh.hdf
    assert_close "$(gsis-probe totals flow.hdf | value Mz rotor)" "$exact" 0.02
}

@test "a plate of no thickness gets layers in dense gas only, and keeps both sides" {
    printf 'plate\n\n1 lines\n\nLines\n\n1 0 0 1 0\n' >plate.surf
    stream 0.002 >stream.ini
    mesh2gsis -q plate.surf --around --refine 0.5 -o coarse.hdf
    solve stream.ini <coarse.hdf
    run -0 mesh2gsis plate.surf --around --adapt flow.hdf -o mesh.hdf
    assert_output --partial layers
    refute_output --partial 'duplicate nodes'
    assert_close "$(area wall mesh.hdf)" 2 1e-9
    solve stream.ini --set reference.knudsen=0.5 <coarse.hdf
    run -0 mesh2gsis plate.surf --around --adapt flow.hdf -o mesh.hdf
    refute_output --partial layers
}

@test "layers of prisms end on planes of symmetry, and leave all areas and the volume as they are" {
    cat >corner.geo <<'GEO'
SetFactory("OpenCASCADE");
Box(1) = {-2, 0, 0, 4, 2, 2}; Box(2) = {-0.5, 0, 0, 1, 0.5, 0.5};
BooleanDifference(3) = { Volume{1}; Delete; }{ Volume{2}; Delete; };
wall[] = Surface In BoundingBox{-1, -1, -1, 1, 1, 1};
mirrors[] = Surface In BoundingBox{-3, -1, -1, 3, 0.1, 3};
mirrors[] += Surface In BoundingBox{-3, -1, -1, 3, 3, 0.1};
far[] = Surface{:}; far[] -= wall[]; far[] -= mirrors[];
MeshSize{ Point{:} } = 1; MeshSize{ PointsOf{ Surface{wall[]}; } } = 0.25;
Physical Surface("wall") = wall[]; Physical Surface("far") = far[];
Physical Surface("mirrors") = mirrors[]; Physical Volume("gas") = {3};
GEO
    { stream 0.002 && printf '[boundary mirrors]\ntype = symmetry\n'; } >corner.ini
    mesh2gsis -q corner.geo | solve corner.ini
    run -0 mesh2gsis corner.geo --adapt flow.hdf -o mesh.hdf
    assert_output --partial layers
    refute_output --partial warning
    assert_close "$(area wall mesh.hdf)" 1.5 1e-9
    assert_close "$(area mirrors mesh.hdf)" 15 1e-9
    assert_close "$(info volume mesh.hdf)" 15.75 1e-9
}

@test "a structured script is refined evenly, from the solution's count of cells" {
    local plates=$ROOT/share/cases/plates
    mesh2gsis -q "$plates/plates.geo" --refine 0.5 | solve "$plates/couette.ini"
    run -0 mesh2gsis "$plates/plates.geo" --adapt flow.hdf --refine 4 -o mesh.hdf
    assert_output --partial 'refined evenly'
    assert_equal "$(info cells mesh.hdf)" $((16 * $(info cells flow.hdf)))
}
