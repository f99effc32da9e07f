#!/usr/bin/env bats
# Values that vary along a boundary, by a formula or a table.

load ../support/helpers
load ../support/solve

setup() {
    common_setup
    sed 's/^pressure = 0.1/pressure = 1/; s/^delta = 1/delta = 10/' "$CASES/channel/channel.ini" >case.ini
    mesh2gsis -q "$CASES/channel/channel.geo" --set length=4 --set along=8 --set across=4 --set bump=1 -o mesh.hdf
}

# solve_with KEY=VALUE...: keys of the top wall.
solve_with() {
    local -a keys=("${@/#/--set=boundary.top.}")
    vgrid -q case.ini mesh.hdf "${keys[@]}" -o grid.hdf && gsis-solve -q case.ini grid.hdf "${keys[@]}" -o flow.hdf
}

# assert_along COLUMN FORMULA [TOLERANCE]: on each face of the top wall, by awk's arithmetic.
assert_along() {
    local x found faces=0
    while IFS=, read -r x found; do
        assert_close "$found" "$(calc "${2//X/$x}")" "${3:-1e-9}"
        ((++faces))
    done < <(gsis-probe surface top flow.hdf --columns "x,$1" | tail -n +2)
    assert_equal "$faces" 8
}

# refused PATTERN KEY=VALUE...
refused() {
    run -2 solve_with "${@:2}"
    assert_output --regexp "$1"
}

@test "a formula gives each face its temperature or its heat flux, on any number of ranks" {
    solve_with 'temperature=T0 * (1 + 0.1 * sin(x / L))'
    assert_along T_w '273.15 * (1 + 0.1 * sin(X))'
    sed -i '/boundary top/,$d' case.ini
    printf '%s\n' '[boundary top]' 'type = heat-flux' 'heat_flux = 0.01 * (x - 1.9)' >>case.ini
    vgrid -q case.ini mesh.hdf | gsis-solve -q case.ini -n 2 --set solver.mesh_parts=2 -o flow.hdf
    assert_along q '-0.01 * (X - 1.9)' 1e-3
}

@test "a table is linear between its rows, in its own units, and the solution needs it no more" {
    printf '%s\n' 'x [mm];wall [degC]' '4000;40' '0;0' '1000;10' >wall.csv
    solve_with 'temperature=file wall.csv column wall'
    rm wall.csv
    assert_along T_w '273.15 + 10 * X'
    h5dump -b -d solution/case -o kept.ini flow.hdf >/dev/null
    tr -d '\0' <kept.ini >case.ini
    solve_with
    assert_along T_w '273.15 + 10 * X'
}

@test "a table is found beside its case file, or inside it" {
    mkdir elsewhere
    printf '%s\n' x,y,temperature 0,1,300 4,1,340 0,0,200 4,0,200 >elsewhere/wall.csv
    sed '$s/=.*/= file wall.csv/' case.ini >elsewhere/case.ini
    vgrid -q elsewhere/case.ini mesh.hdf | gsis-solve -q elsewhere/case.ini -o flow.hdf
    assert_along T_w '300 + 10 * X'
    printf '%s\n' '[table ramp]' x,temperature 0,280 4,300 >>case.ini
    solve_with 'temperature=table ramp'
    assert_along T_w '280 + 5 * X'
}

@test "a wall takes its temperature from SPARTA's dump on another mesh" {
    local dump=$ROOT/share/reference/dsmc/cylinder-adiabatic-kn0.1/raw_surf.dump
    cat >half.geo <<'GEO'
SetFactory("OpenCASCADE"); Mesh.MeshSizeMax = 0.1;
Rectangle(1) = {-0.7, 0, 0, 1.4, 0.7}; Disk(2) = {0, 0, 0, 0.5};
BooleanDifference(3) = {Surface{1}; Delete;}{Surface{2}; Delete;};
wall[] = Curve In BoundingBox{-0.6, -0.1, -1, 0.6, 0.6, 1}; far[] = Curve{:}; far[] -= wall[];
Physical Curve("wall") = wall[]; Physical Curve("far") = far[]; Physical Surface("gas") = {3};
GEO
    printf '%s\n' '[gas]' 'name = argon' '[reference]' 'length = 1' 'temperature = 2000' 'knudsen = 100' \
        '[boundary far]' 'type = far-field' '[boundary wall]' 'type = isothermal' \
        "temperature = file $dump column s_Tw" >case.ini
    mesh2gsis -q half.geo | vgrid -q case.ini | gsis-solve -q case.ini -o flow.hdf
    awk '/^ITEM: SURFS/ { print "x,T_w"; rows = 1; next } rows { print ($2 + $4) / 2 "," $6 }' "$dump" >wall.csv
    gsis-probe surface wall flow.hdf -o found.csv
    gsis-compare found.csv wall.csv --by x --range -0.45:0.45 --check T_w:0.5%
    mesh2gsis -q "$CASES/cylinder/cylinder.geo" --set around=16 --set radial=4 -o whole.hdf
    run -2 vgrid case.ini whole.hdf -o grid.hdf
    assert_output --regexp 'at \([-.0-9]+, -[.0-9]+\) on "wall" the table does not cover it'
}

@test "a value that is undefined or unphysical is refused with its position" {
    refused 'at \(0\.25, 1\) on "top" the formula is undefined' 'temperature=300 + sqrt(x - 0.5)'
    refused 'at \(3\.75, 1\) on "top" it is -75, but this must be above 0 K' 'temperature=300 - 100 * x * max(0, min(1, 10 * (x - 3.5)))'
    refused 'at \(3\.75, 1\) on "top" it is 1\.05' 'accommodation=0.28 * x'
    refused 'velocity at \(.*\) on "top": this has a z component' 'velocity=0, 0, min(0, 3 - x)'
    refused 'may name x, y, z, L, T0' 'temperature=300 * (1 + r)'
    refused 'needs 2 or 3 formulas' 'velocity=2 * x'
    refused 'cannot vary along the boundary' 'centre=x, 0'
}

@test "a table that is missing, wrong or too short is refused" {
    refused 'cannot read wall\.csv' 'temperature=file wall.csv'
    refused 'no section \[table wall\]' 'temperature=table wall'
    printf '%s\n' x,T 0,300 3.2,310 >wall.csv
    refused 'no column temperature; it has .*T' 'temperature=file wall.csv'
    refused 'at \(3\.75, 1\) on "top" the table does not cover it' 'temperature=file wall.csv column T'
    printf '%s\n' x,temperature 0,300 2,-3 4,300 >wall.csv
    refused 'wall\.csv:3: temperature at \(2, 0, 0\): this must be above 0' 'temperature=file wall.csv'
    printf '%s\n' s,temperature 0,300 4,300 >wall.csv
    refused 'no position x, y or z' 'temperature=file wall.csv'
}
