#!/usr/bin/env bats
# What pictures show. A stand-in for gnuplot hands back its script, in which the values can be read.

load ../support/helpers

setup_file() {
    cd "$BATS_FILE_TMPDIR" || return
    mkdir stand-in
    printf '#!/bin/sh\nexec cat\n' >stand-in/gnuplot
    chmod +x stand-in/gnuplot
    cat >box.geo <<'GEO'
SetFactory("OpenCASCADE"); Box(1) = {0, 0, 0, 2, 1, 1};
Transfinite Curve{:} = 4; Transfinite Surface{:}; Recombine Surface{:}; Transfinite Volume{1};
Physical Surface("hot") = {1}; Physical Surface("cold") = {2}; Physical Surface("sides") = {3:6};
GEO
    mesh2gsis -q box.geo -o box.hdf
    # solve NAME SPEED-LINES HOT COLD SIDES
    solve() {
        printf '%b\n' '[gas]\nname = argon\n[reference]\nlength = 1\ntemperature = 300' \
            "knudsen = 1\n$2\n[velocities]\nrule = uniform\npoints = 8 8 8" \
            "[solver]\ntolerance = 1e-3\n[boundary hot]\n$3\n[boundary cold]\n$4" \
            "[boundary sides]\n$5" >"$1.ini"
        vgrid -q "$1.ini" box.hdf | gsis-solve -q "$1.ini" -o "$1.hdf"
    }
    local wall='type = isothermal\ntemperature =' open='type = far-field'
    solve heated '' "$wall 400" "$wall 200" 'type = heat-flux\nheat_flux = 0'
    solve stream 'speed = 100\ndirection = 2 0 1' "$open" "$open" "$open"
}

setup() {
    common_setup
    ln -s "$BATS_FILE_TMPDIR"/*.hdf .
}

# draw ARGUMENT...: leaves the script in script.svg.
draw() {
    PATH=$BATS_FILE_TMPDIR/stand-in:$PATH run -0 gsis-probe "$@" --plot script.svg -o table.csv
}

# range AXIS: its limits in the last panel.
range() {
    grep -aoP "^set $1range \[\K.*(?=\])" script.svg | tail -n 1
}

middle_colour() {
    calc "($(range cb | tr : +)) / 2"
}

# block NAME: the points of a curve or a layer.
block() {
    sed -n "/^\$$1 <</,/^END/ { /^[-0-9]/p; /^\$/p }" script.svg
}

@test "round-off is drawn as zero, and a real flux is not" {
    draw surface sides heated.hdf --columns x,q
    assert_equal "$(block curve0 | cut -d ' ' -f 2 | sort -u)" 0
    draw surface sides heated.hdf --columns q
    assert_equal "$(range cb)" -1:1
    draw walls heated.hdf --columns x,q
    assert_at_least "$(block curve0 | cut -d ' ' -f 2 | sort -g | tail -n 1)" 0.01
}

@test "a field is cut in the named plane, with the mesh's lines there" {
    draw cells heated.hdf --columns T --plane x=0.1 --window 0.4:0.6,0.4:0.6
    assert_close "$(middle_colour)" "$(gsis-probe line 0.1,0.5,0.5 1,0,0 heated.hdf --points 1 |
        value T)" 0.005
    draw cells heated.hdf --columns T --plane xz --mesh
    assert_equal "$(range x) $(range y)" '0:2 0:1'
    assert_equal "$(block mesh | awk 'NF { printf "%.2f\n", $1 }' | sort -u | xargs)" '0.00 0.67 1.33 2.00'
}

# The share of the only panel's pixels that have a colour.
coloured_share() {
    local pixels
    pixels=$(($(grep -aoP 'array=\(\K[0-9,]+' script.svg | tr , '*')))
    tail -c $((8 * pixels + 1)) script.svg | head -c -1 | od -An -v -w8 -t x8 |
        awk '!/^ [7f]ff/ { n++ } END { print n / NR }'
}

# bats test_tags=slow
@test "colours end at the boundary's faces, not at the curve that they stand for" {
    cat >octagon.geo <<'GEO'
For k In {1:8}
  Point(k) = {Cos(k * Pi / 4), Sin(k * Pi / 4), 0, 2};
EndFor
For k In {1:8}
  Line(k) = {k, k % 8 + 1};
EndFor
Curve Loop(1) = {1:8}; Plane Surface(1) = {1};
e[] = Extrude {0, 0, 1} {Surface{1};};
Physical Surface("hot") = {1}; Physical Surface("cold") = {e[0]}; Physical Surface("sides") = {e[{2:9}]};
GEO
    local setup=$BATS_FILE_TMPDIR/stream.ini
    mesh2gsis -q octagon.geo | vgrid -q "$setup" | gsis-solve -q "$setup" -o octagon.hdf
    draw cells octagon.hdf --columns T --plane z=0.4
    assert_close "$(coloured_share)" 0.7071 0.005
    draw cells octagon.hdf --columns T --plane z=1 --window 0:1,0:1
    assert_close "$(coloured_share)" 0.7071 0.005
}

@test "streamlines follow the velocity" {
    draw cells stream.hdf --columns T --plane y=0.5 --streamlines
    # shellcheck disable=SC2016 # awk's fields
    run -0 awk 'NF && n++ == 0 { x = $1; y = $2 } n == 10 { print ($2 - y) / ($1 - x); exit }' \
        <(block streamlines)
    assert_close "$output" 0.5 0.02
}

@test "a body shows the faces that are nearest to the viewer" {
    for view in -1,0,0:400 1,0,0:200; do
        draw walls heated.hdf --columns T_w --view "${view%:*}"
        assert_close "$(middle_colour)" "${view#*:}" 1e-6
    done
    gsis-probe walls heated.hdf --columns T_w --mesh --plot body.svg >/dev/null
    assert_equal "$(grep -c '<image' body.svg)" 2
}

@test "what a picture cannot show is said" {
    draw surface hot heated.hdf --columns y,q --log y
    assert_output --partial 'the panel of q is empty: it has no positive values'
    draw totals heated.hdf
    assert_equal "$(grep -c '^plot' script.svg)" 5
}
