#!/usr/bin/env bats
# A run meets the conditions of its case, whatever its reference scales, or says that it does not.

load helpers
load solve

# box LENGTH ALONG ACROSS: mesh.hdf, a rectangle 1 m high with the sides south, east, north and west.
box() {
    cat >box.geo <<GEO
Point(1) = {0, 0, 0}; Point(2) = {$1, 0, 0}; Point(3) = {$1, 1, 0}; Point(4) = {0, 1, 0};
Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; Line(4) = {4, 1};
Curve Loop(1) = {1:4}; Plane Surface(1) = {1}; Physical Surface("gas") = {1};
Transfinite Curve{1, 3} = $2 + 1; Transfinite Curve{2, 4} = $3 + 1;
Transfinite Surface{1}; Recombine Surface{1};
Physical Curve("south") = {1}; Physical Curve("east") = {2};
Physical Curve("north") = {3}; Physical Curve("west") = {4};
GEO
    mesh2gsis -q box.geo -o mesh.hdf
}

# write_case LINE...: argon at Kn 1.2 between the walls south and north, and these lines.
write_case() {
    printf '%s\n' '[gas]' 'name = argon' '[reference]' 'length = 1' 'temperature = 300' 'pressure = 0.006' \
        '[boundary north]' 'type = isothermal' 'temperature = 300' \
        '[boundary south]' 'type = isothermal' 'temperature = 300' "$@" >case.ini
}

# duct [LENGTH]: at a pressure ratio of 10.
duct() {
    box "${1:-4}" 8 6
    write_case '[boundary west]' 'type = pressure' 'pressure = 0.006' 'temperature = 300' \
        '[boundary east]' 'type = pressure' 'pressure = 0.0006' 'temperature = 300'
}

# make_grid KEY=VALUE...: grid.hdf, for `solve` with the same keys.
make_grid() {
    OVERRIDES=("${@/#/--set=}")
    vgrid -q case.ini mesh.hdf "${OVERRIDES[@]}" -o grid.hdf
}

# flow KEY=VALUE...: flow.hdf, on a grid made for it.
flow() {
    make_grid "$@" && solve flow.hdf
}

# in_si COLUMN BOUNDARY: a total of flow.hdf.
in_si() {
    gsis-probe totals flow.hdf 2>/dev/null | value "$1" "$2"
}

@test "no answer depends on the reference length, pressure or temperature of an open domain" {
    duct
    local fed=(boundary.west.type=mass-flow boundary.west.mass_flow=1e-6 boundary.east.type=vacuum)
    for count in 0 3; do
        flow "${fed[@]:0:count}"
        expected=("$(in_si Fx south)" "$(info velocities flow.hdf) $(info iterations flow.hdf)")
        for scales in 'pressure=1e-13 length=1e7 temperature=5' 'pressure=1e9 length=1e-8 temperature=9000'; do
            read -ra keys <<<"$scales"
            flow "${fed[@]:0:count}" "${keys[@]/#/reference.}"
            assert_close "$(in_si Fx south)" "${expected[0]}" 1e-9
            assert_equal "$(info velocities flow.hdf) $(info iterations flow.hdf)" "${expected[1]}"
        done
    done
}

@test "a solution is as good a start under another reference pressure" {
    duct
    flow
    solve same.hdf --from flow.hdf --set solver.tolerance=1e-4
    solve other.hdf --from flow.hdf --set solver.tolerance=1e-4 --set reference.pressure=1e5
    assert_equal "$(info change other.hdf)" "$(info change same.hdf)"
}

@test "the first line of progress gives Kn and Mach" {
    prepare cylinder auto around=16 radial=8
    run -3 gsis-solve case.ini grid.hdf -o flow.hdf --set solver.max_iterations=1
    assert_line --index 0 --regexp '128 cells, .* kernel; Kn 0.1 \(mean free path 0.1 m\), Mach 5$'
}
