#!/usr/bin/env bats
# Case files as people write them, and their errors. vgrid is the first program to read one.

load ../support/helpers

setup() {
    common_setup
    cat >clean.ini <<'EOF'
[gas]
name = argon

[reference]
length = 1
temperature = 293.15
pressure = 0.01
mach = 0.5

[boundary inner]
type = heat-flux
heat_flux = 0.1 Q0

[boundary outer]
type = far-field
EOF
}

# The grid depends on the gas, the state and every boundary, and the command line is the same.
assert_reads_as_clean() {
    vgrid -q - --dim 2 <clean.ini >expected.hdf
    vgrid -q - --dim 2 <"$1" >actual.hdf || fail "$1 was refused"
    cmp -s expected.hdf actual.hdf || fail "$1 was misread"
}

# assert_refused MESSAGE [ARGUMENT]...
assert_refused() {
    run -2 vgrid "${@:2}" -o out.hdf
    assert_output --partial -- "$1"
    [ ! -e out.hdf ]
}

# assert_set_refused MESSAGE KEY=VALUE...
assert_set_refused() {
    local message=$1
    shift
    assert_refused "$message" clean.ini --dim 2 "${@/#/--set=}"
}

annulus() {
    mesh2gsis -q "$ROOT/share/cases/annulus/annulus.geo" --set around=12 --set radial=3 "$@"
}

@test "encodings, line ends and gzip give the clean file's result" {
    { printf '\357\273\277' && cat clean.ini; } >bom
    sed 's/$/\r/' clean.ini >crlf
    tr '\n' '\r' <clean.ini >mac
    iconv -t UTF-16 crlf >utf16
    iconv -t UTF-16BE clean.ini >unmarked
    sed 's/293.15/20 \xb0C ; temp\xe9rature/' clean.ini >latin
    gzip <clean.ini >zipped
    for file in bom crlf mac utf16 unmarked latin zipped; do
        assert_reads_as_clean $file
    done
}

@test "layout, letter case, quotes, comments and units give the clean file's result" {
    sed 's/^/\t  /; s/ = /\t=\t/' clean.ini >indented
    tr '[:lower:]' '[:upper:]' <clean.ini >capitals
    sed -E 's/= (.*)/= "\1"/; s/boundary (.*)]/boundary "\1"]/' clean.ini >quoted
    sed "s/\$/ # $(printf '%0900d' 0) mach = 9 [x]/" clean.ini >comments
    sed 's/ = /: /; s/heat_flux/Heat Flux/; s/far-field/far_field/' clean.ini >colons
    sed 's/0.01/1.0D-4 mbar/; s/= 1$/= 1000mm/; s/0\.5/0,5/' clean.ini >units
    for file in indented capitals quoted comments colons units; do
        assert_reads_as_clean $file
    done
}

@test "a changed number is not taken for the clean file" {
    sed 's/0.1 Q0/0.5 Q0/' clean.ini >hotter
    run assert_reads_as_clean hotter
    assert_failure
}

@test "all errors come at once, in order, with lines and suggestions" {
    cat >bad.ini <<'EOF'
[gas]
name = argn
[reference]
length = -1
temperature = 300
knudson = 0.1
mach = 1
mach = 2
speed = 3
[boundry far]
[boundary wall]
type = isotermal
[boundary lid]
type = adiabatic
temperature = 300
just words
EOF
    run -2 vgrid bad.ini --dim 2 -o out.hdf
    assert_output - <<'EOF'
vgrid: bad.ini:2: name = argn: unknown gas; did you mean "argon"?
vgrid: bad.ini:3: [reference] needs one of knudsen, delta, number_density, density and pressure
vgrid: bad.ini:4: length = -1: this must be above 0 m
vgrid: bad.ini:6: unknown key "knudson" in [reference]; did you mean "knudsen"?
vgrid: bad.ini:8: mach is repeated; it is also on line 7
vgrid: bad.ini:9: speed = 3: give only one of mach and speed
vgrid: bad.ini:10: unknown section [boundry far]; did you mean "boundary NAME"?
vgrid: bad.ini:12: type = isotermal: unknown value; did you mean "isothermal"?
vgrid: bad.ini:15: temperature = 300: this key does not go with type = adiabatic
vgrid: bad.ini:16: "just words" is not KEY = VALUE, a [section] or a comment that starts with #
vgrid: bad.ini: 10 errors in the case; gsis-case(5) describes its keys
EOF
}

@test "unphysical values are refused" {
    assert_set_refused "above 0 K" "reference.temperature=-300 degC"
    assert_set_refused "not a finite number" reference.knudsen=nan
    assert_set_refused "not a finite number" reference.knudsen=1e999
    assert_set_refused "between 1e-28 and 1e-20 kg" gas.mass=39.948
    assert_set_refused "between 0 and 1" boundary.inner.accommodation=1.1
    assert_set_refused "cannot set the wall's temperature" boundary.inner.accommodation=0
    assert_set_refused "whole number" velocities.points=10.5
    assert_set_refused "above that of min" velocities.min=5 velocities.max=-5
    assert_set_refused "cannot be zero" "reference.direction=0 0"
    assert_set_refused "does not go with rotational_degrees = 0" gas.collision_number=3
    assert_set_refused "needs the key temperature" boundary.inner.type=isothermal
    assert_set_refused "is not periodic" boundary.inner.type=periodic boundary.inner.partner=outer
}

@test "ambiguous forms and wrong units are named, not guessed" {
    assert_set_refused "comma is ambiguous" reference.temperature=1,000
    assert_set_refused "comma is ambiguous" "boundary.outer.velocity=0,5 0"
    assert_set_refused "comma is ambiguous" velocities.max=8,5
    assert_set_refused "write mPa or MPa" "reference.pressure=1 MPA"
    assert_set_refused '"Pa" is not a unit of this quantity' "reference.temperature=300 Pa"
    assert_set_refused "T0 is not known yet" "reference.temperature=2 T0"
    assert_set_refused "not a list" boundary.outer.velocity=1-2
    assert_set_refused "not a list" "velocities.points=60;40"
    assert_set_refused "point is ambiguous" solver.max_iterations=10.000
    run -0 vgrid -q clean.ini --dim 2 -o out.hdf --set "boundary.outer.velocity=100,5 m/s"
    assert_output --partial "is read as two numbers"
    run -0 vgrid -q clean.ini --dim 2 -o out.hdf --set "boundary.outer.velocity=100, 5 m/s"
    assert_output ""
}

@test "a wrong --set says what is wrong with it" {
    assert_set_refused "write SECTION.KEY=VALUE" knudsen=0.1
    assert_set_refused "--set mach has no value" reference.mach=
    assert_set_refused 'did you mean "reference"' referense.mach=1
    assert_set_refused 'no boundary "iner"; did you mean "inner"' boundary.iner.heat_flux=1
}

@test "what the geometry rules out is refused" {
    assert_set_refused "z component" "boundary.inner.velocity=0 0 1"
    assert_set_refused "z component" "reference.direction=1 0 1"
    assert_set_refused "about the z axis" boundary.inner.angular_velocity=1 "boundary.inner.axis=1 0"
    assert_set_refused "needs geometry = axisymmetric" boundary.inner.type=axis
    local round=domain.geometry=axisymmetric
    assert_set_refused swirl $round boundary.inner.angular_velocity=1
    assert_set_refused "along the x axis" $round "reference.direction=1 1"
    assert_set_refused "along the x axis" $round "boundary.outer.velocity=1 1"
    assert_refused "needs a 2D mesh" clean.ini --dim 3 --set $round
}

@test "another kind of file says which program comes first" {
    annulus -o mesh.hdf
    assert_refused "is a bundle, not a case file; the order is: mesh2gsis" mesh.hdf clean.ini
    assert_refused "is a mesh" "$ROOT/share/cases/annulus/annulus.geo" --dim 2
    printf 'x,y\n1,2\n' >table.csv
    assert_refused "not a case file" table.csv --dim 2
    assert_refused "not a text file" "$GSIS_BIN/vgrid" --dim 2
    gzip <clean.ini | head -c 60 >cut.gz
    assert_refused "truncated" cut.gz --dim 2
    assert_refused "No such file" absent.ini --dim 2
    assert_refused "Is a directory" . --dim 2
}

@test "the limits on size are refused under a memory cap" {
    [[ ${SANITIZED-} ]] || ulimit -v 500000
    assert_refused "limit of 16777216 bytes" /dev/zero --dim 2
    { cat clean.ini && printf 'pressure = %070000d\n' 1; } >long.ini
    assert_refused "long.ini:16: the line is longer than the limit" long.ini --dim 2
    assert_refused "over the limit of 4194304" clean.ini --dim 3 --set velocities.points=4000
    { cat clean.ini && printf '[boundary %d]\ntype = vacuum\n' {1..10010}; } >many.ini
    assert_refused "limit of 10000 boundaries" many.ini --dim 2
}

@test "boundaries must match the mesh, whatever their letter case" {
    annulus -o mesh.hdf
    sed 's/inner/INNER/' clean.ini >capitals.ini
    vgrid -q capitals.ini mesh.hdf -o fine.hdf
    sed 's/inner/iner/' clean.ini >typo.ini
    assert_refused 'typo.ini:10: the mesh has no boundary "iner"; it has' typo.ini mesh.hdf
    assert_output --partial 'did you mean "inner"?'
    assert_output --partial 'add a section [boundary inner]'
    assert_refused "crosses the axis, down to (" clean.ini mesh.hdf --set domain.geometry=axisymmetric
}

@test "groups may overlap unless a face gets two conditions" {
    cat >box.geo <<'EOF'
SetFactory("OpenCASCADE");
Rectangle(1) = {0, 0, 0, 1, 1};
Physical Surface("gas") = {1};
Physical Curve("inner") = {1};
Physical Curve("outer") = {2, 3, 4};
Physical Curve("the lid") = {3};
EOF
    mesh2gsis -q box.geo -o mesh.hdf
    vgrid -q clean.ini mesh.hdf -o fine.hdf
    assert_refused '"outer" and "the lid" overlap' clean.ini mesh.hdf \
        --set "boundary.the lid.type=adiabatic"
    assert_refused "lies on the axis" clean.ini mesh.hdf --set domain.geometry=axisymmetric
}

@test "a mesh in the wrong unit earns a hint about --scale" {
    for scale in 1000 0.001; do
        annulus --scale $scale -o mesh.hdf
        run -0 vgrid -q clean.ini mesh.hdf -o out.hdf
        assert_output --partial -- "--scale"
    done
    annulus -o mesh.hdf
    run -0 vgrid -q clean.ini mesh.hdf -o out.hdf
    assert_output ""
}
