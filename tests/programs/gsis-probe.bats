#!/usr/bin/env bats
# gsis-probe, and gsis-compare on solutions: a small heated annulus, solved once.

load ../support/helpers

setup_file() {
    cd "$BATS_FILE_TMPDIR" || return
    local case=$ROOT/share/cases/annulus/annulus
    local settings=(--set reference.knudsen=0.1 --set velocities.rule=uniform
        --set 'velocities.points=16 16' --set solver.tolerance=1e-5)
    solve() {
        mesh2gsis -q "$case.geo" "${@:2}" | vgrid -q "$case.ini" "${settings[@]}" |
            gsis-solve -q "$case.ini" "${settings[@]}" -o "$1"
    }
    solve flow.hdf --set around=24 --set radial=8
    solve finer.hdf --set around=36 --set radial=12
    mesh2gsis -q flow.hdf -o mesh.hdf
}

setup() {
    common_setup
    cp "$BATS_FILE_TMPDIR"/*.hdf .
}

@test "every table has the promised columns, and only numbers in them" {
    while IFS='|' read -r what columns; do
        read -ra arguments <<<"$what"
        run -0 gsis-probe "${arguments[@]}" flow.hdf
        assert_line --index 0 --partial "$columns"
        refute_output --regexp 'nan|inf|,,'
    done <<'END'
boundaries|boundary,faces,area
velocities|vx,vy,vz,weight
totals|boundary,area,mass_out,Q_out,Q_out_kinetic,work_out,Fx,Fy,Fz,Cd,Cl
surface inner|x,y,z,nx,ny,nz,area,theta_deg,p,tau,q,T_w,rho_w,Cp,Cf,Ch
line -0.5,0 -1,0|s,x,y,z,rho,n,ux,uy,uz,T,p,qx,qy,qz,T_rot
cells|sigma_xy,sigma_yz,sigma_xz,volume
history|Q_out.inner,Q_out.outer,Q_out_kinetic.inner,Q_out_kinetic.outer
END
}

@test "info tells as much as the bundle holds" {
    assert_equal "$(info cells mesh.hdf)" 192
    assert_close "$(info volume mesh.hdf)" "$(calc '12 * sin(pi / 12) * 0.75')" 1e-8
    run -0 gsis-probe info mesh.hdf
    refute_output --partial iterations
    assert_equal "$(info converged flow.hdf)" yes
    assert_equal "$(info iterations flow.hdf)" "$(gsis-probe history flow.hdf | values iteration | tail -n 1)"
    assert_close "$(info c0 flow.hdf)" "$(calc 'sqrt(1.380649e-23 * 273.15 / 6.63e-26)')" 1e-9
    assert_regex "$(info command_3 flow.hdf)" '^gsis-solve '
    run -0 h5dump -a gsis_format flow.hdf
    assert_output --partial "(0): $(info format_version flow.hdf)"
}

@test "the heat that the case puts in shows in the surface, the totals and the history" {
    local heat
    heat=$(calc '0.1 * 24 * sin(pi / 24)')
    assert_close "$(gsis-probe surface inner flow.hdf --reduced | mean q)" -0.1 1e-4
    assert_close "$(gsis-probe totals --reduced <flow.hdf | value Q_out outer)" "$heat" 1e-3
    assert_close "$(gsis-probe history flow.hdf --reduced | values Q_out.outer | tail -n 1)" "$heat" 1e-3
    assert_close "$(gsis-probe totals flow.hdf | value Q_out outer)" "$(calc "$heat * $(info Q0 flow.hdf)")" 1e-3
    assert_close "$(gsis-probe surface outer flow.hdf --reduced | mean T_w)" 0.8 1e-6
}

@test "a line keeps its ends on the walls and leaves out what is not gas" {
    run -0 --separate-stderr gsis-probe line -1,0 1,0 --points 9 flow.hdf --columns x,T
    assert_equal "$(values x <<<"$output" | xargs)" '-1 -0.75 -0.5 0.5 0.75 1'
    assert_close "$(value T -0.75 <<<"$output")" "$(value T 0.75 <<<"$output")" 1e-4
    # shellcheck disable=SC2154 # set by run
    assert_regex "$stderr" '3 of the line.s 9 points are outside'
    run -2 gsis-probe line 2,2 3,3 flow.hdf
    assert_output --partial 'spans -1,-1,0 to 1,1,0'
}

@test "a table bundle holds what the CSV does" {
    gsis-probe totals flow.hdf -o totals.hdf
    assert_equal "$(gsis-probe table totals.hdf)" "$(gsis-probe totals flow.hdf)"
    assert_equal "$(gsis-probe info flow.hdf --format hdf5 | gsis-probe table)" "$(gsis-probe info flow.hdf)"
}

@test "several bundles make one table and one picture" {
    run -0 gsis-probe history flow.hdf finer.hdf --label coarse --label fine \
        --columns iteration,Q_out.outer --log x --plot q.svg
    assert_line --index 0 source,iteration,Q_out.outer
    assert_line --regexp '^fine,1,'
    assert_equal "$(grep -oP '>\K(coarse|fine|outer)(?=<)' q.svg | sort -u | xargs)" 'coarse fine outer'
}

@test "each kind of picture has the symbols and units of its quantities" {
    while IFS='|' read -r what caption; do
        read -ra arguments <<<"$what"
        gsis-probe "${arguments[@]}" flow.hdf --plot a.svg >/dev/null
        run -0 grep -Fx "$caption" <(sed -n '/<text>/ { s/<[^>]*>//g; s/\t//g; p }' a.svg)
    done <<'END'
surface inner|τ [Pa]
line 0.5,0 1,0 --reduced|T / T₀
history|change in an iteration
totals|outer
velocities|vy [m/s]
cells --columns rho --window 0:1,0:0.2 --mesh|ρ [kg/m³]
END
    gsis-probe totals flow.hdf --plot a.png >/dev/null
    assert_equal "$(head -c 4 a.png | tail -c 3)" PNG
}

@test "on a terminal a table is aligned and rounded, and fits the width" {
    run -0 script -qec 'stty cols 50; gsis-probe totals flow.hdf' /dev/null
    refute_line --regexp '.{52}'
    refute_output --regexp ',|[0-9]{6}'
    assert_line --regexp '^inner +3\.1326 '
    assert_line --regexp '^boundary .*Mz'
    assert_equal "$(head -n 4 <<<"$output" | awk '{ print length }' | uniq | wc -l)" 1
    run -0 script -qec 'gsis-probe totals flow.hdf --format csv' /dev/null
    assert_equal "${output//$'\r'/}" "$(gsis-probe totals flow.hdf)"
}

@test "VTK's readers find the tables' values in the bundle and in .vtu files" {
    gsis-probe cells flow.hdf -o cells.csv
    gsis-probe cells flow.hdf -o cells.vtu
    gsis-probe surface outer flow.hdf -o outer.csv
    gsis-probe surface outer flow.hdf -o outer.vtu
    gsis-probe walls flow.hdf -o walls.vtu
    gsis-probe walls flow.hdf --columns x,y,z,q,p,nx,tau_x |
        awk -F, '{ printf NR == 1 ? "%s,loadx\n" : "%s,%.12g\n", $0, $5 * $6 + $7 }' >walls.csv
    run -0 /usr/bin/python3 "$ROOT/tests/support/vtk_values.py" \
        flow.hdf cells.csv rho,n,T,p,qx,qy cells.vtu cells.csv T,ux,qy outer.vtu outer.csv q,T_w \
        walls.vtu walls.csv q,loadx
    assert_output $'192\n192\n24\n48'
}

@test "two solutions compare directly: fields, surfaces and totals" {
    run -0 gsis-compare flow.hdf finer.hdf --check T:1% --check rho:1% --plot fields.png
    assert_line 'pass T: 192 of 192 within 1%'
    run -1 gsis-compare flow.hdf finer.hdf --check T:1e-6
    run -0 gsis-compare flow.hdf - --check T_w:1% <finer.hdf
    assert_line 'pass T_w: 48 of 48 within 1%'
    run -0 gsis-compare flow.hdf finer.hdf --check Q_out:1%
    assert_line 'pass Q_out: 2 of 2 within 1%'
    run -0 gsis-compare flow.hdf flow.hdf --check T:1e-9
    gsis-probe surface inner flow.hdf --columns x,y,p | sed '1s/$/,z/; 1!s/$/,0.5/' >thick.csv
    run -0 gsis-compare thick.csv flow.hdf --boundary inner --check p:1e-6%
    refute_output --partial 'left out'
}

@test "a table compares with a solution, in SI units or in its scales" {
    printf '%s\n' theta_deg,ratio 30,0.8 150,0.8 >wall.csv
    run -0 gsis-compare wall.csv flow.hdf --boundary outer --map 'T_w=ratio*T0' --check T_w:1e-3
    run -0 gsis-compare wall.csv flow.hdf --boundary outer --map T_w=ratio --check T_w:1e-5 --reduced
    run -1 gsis-compare wall.csv flow.hdf --boundary inner --map 'T_w=ratio*T0' --check T_w:10%
    gsis-probe line 0.6,0 0.9,0 flow.hdf --columns x,T -o line.csv
    run -0 gsis-compare line.csv flow.hdf --map y=0 --check T:1e-6
    run -0 gsis-compare line.csv flow.hdf --map 'y = 0' --check T:1e-6
    run -2 gsis-compare line.csv flow.hdf --check T:1e-6
    assert_output --partial '--map y=0'
    gsis-probe surface outer flow.hdf --reduced -o reduced.hdf
    run -0 gsis-compare reduced.hdf flow.hdf --check Cp:1e-9
    assert_output --partial 'x is in L in reduced.hdf, and in m in flow.hdf'
}

@test "a free-molecular slot as long as it is high has Clausing's transmission probability" {
    printf '%s\n' '[gas]' name=nitrogen '[reference]' length=1 temperature=300 knudsen=1e4 \
        '[boundary inlet]' type=far-field '[boundary outlet]' type=vacuum \
        '[boundary top]' type=isothermal temperature=300 \
        '[boundary bottom]' type=isothermal temperature=300 >slot.ini
    mesh2gsis -q "$ROOT/share/cases/channel/channel.geo" --set length=1 --set along=8 --set across=8 |
        vgrid -q slot.ini | gsis-solve -q slot.ini -o slot.hdf
    run -0 gsis-probe conductance inlet outlet slot.hdf --reduced
    assert_close "$(value transmission <<<"$output")" 0.6844 0.02
    assert_close "$(value conductance <<<"$output")" "$(calc '0.6844 / sqrt(2 * pi)')" 0.02
    assert_close "$(gsis-probe conductance inlet outlet slot.hdf --area 2 | value transmission)" 0.3422 0.02
    run -2 gsis-probe conductance outlet inlet slot.hdf
    assert_output --partial 'name the inlet first'
    gsis-probe cells slot.hdf -o cells.csv
    run -0 /usr/bin/python3 "$ROOT/tests/support/vtk_values.py" slot.hdf cells.csv T_rot,ux
}

@test "boundary names stay text, also for a spreadsheet" {
    cat >names.geo <<'END'
SetFactory("OpenCASCADE");
Rectangle(1) = {0, 0, 0, 1, 2};
Mesh.MeshSizeMin = 9;
Physical Curve("=1+1") = {1};
Physical Curve("a, b/c") = {2};
Physical Curve("# 3") = {3};
Physical Curve("-düse") = {4};
Physical Surface("gas") = {1};
END
    mesh2gsis -q names.geo -o names.hdf
    run -0 gsis-probe boundaries names.hdf --columns boundary,area
    assert_line "'=1+1,1"
    assert_line '"a, b/c",2'
    assert_line "'-düse,2"
    gsis-probe boundaries names.hdf -o table.hdf
    run -0 gsis-compare table.hdf --check area:0 <<<"$output"
    assert_line 'pass area: 4 of 4 within 0'
}

@test "boundary names stay text from the case file to tables, pictures and studies" {
    # shellcheck disable=SC2016 # none of it may be expanded
    local name='<a/b> & `>c` '\''%s'\'', d'
    sed "s|\"inner\"|\"${name//&/\\&}\"|" "$ROOT/share/cases/annulus/annulus.geo" >a.geo
    sed "s|boundary inner|boundary ${name//&/\\&}|" "$ROOT/share/cases/annulus/annulus.ini" >a.ini
    make -s -f "$ROOT/share/gsis.mk" a.surface.csv a.history.svg a.totals.csv WALL="$name" \
        MESH_FLAGS='--set around=12 --set radial=6' SET="reference.knudsen=1 'velocities.points=16 16'"
    assert_equal "$(values T_w <a.surface.csv | wc -l)" 12
    run -0 xmllint --xpath '//*[local-name() = "text"]//text()' a.history.svg
    assert_output --partial "&lt;a/b&gt; &amp; \`&gt;c\` '%s', d"
    run -0 gsis-compare a.totals.csv a.flow.hdf --check Q_out:1e-6%
    assert_line 'pass Q_out: 2 of 2 within 1e-6%'
    assert [ ! -e c ]
}

@test "wrong usage and wrong inputs exit 2 and keep the old output" {
    echo old >out.csv
    head -c 5000 flow.hdf >cut.hdf
    while IFS='|' read -r words message; do
        read -ra arguments <<<"$words"
        run -2 gsis-probe "${arguments[@]}" -o out.csv </dev/null
        assert_output --partial "$message"
    done <<'END'
|say which table
total flow.hdf|did you mean totals
surface flow.hdf|needs a boundary's name
surface iner flow.hdf|"inner" and "outer"
line 0,0 flow.hdf|not a point
totals mesh.hdf|gsis-solve comes first
totals cut.hdf|truncated
totals flow.hdf --columns Cd,Cq|no column "Cq"
totals flow.hdf --format vtu|cells or a surface
totals flow.hdf --points 3|--points
boundaries mesh.hdf --reduced|reference scales
conductance inner outer flow.hdf|of type heat-flux
cells flow.hdf --plot a.svg --window 5:6,5:6|none of the gas
info flow.hdf --plot a.svg|no picture
cells flow.hdf --plot a.svg --plane x=0|only the plane xy
cells flow.hdf --plot a.svg --plane w|--plane needs
totals flow.hdf --plot a.svg --streamlines|for the table "cells"
walls flow.hdf --plot a.svg --view 1,1,1|for a 3D wall
END
    assert_equal "$(cat out.csv)" old
    run -2 gsis-probe totals flow.hdf --plot a.svg -o a.svg
    assert [ ! -e a.svg ]
    run -2 gsis-probe totals flow.hdf -o ./flow.hdf
    assert_output --partial 'would destroy the input'
}

@test "a full disk and a closed pipe are errors, and the old file stays" {
    run -4 bash -c 'gsis-probe totals flow.hdf >/dev/full'
    assert_output --partial 'No space left'
    run -4 bash -c 'set -o pipefail; gsis-probe line 0.5,0 1,0 --points 5000 flow.hdf | true'
    assert_output --partial 'Broken pipe'
    for name in out.csv out.vtu out.hdf; do
        echo old >"$name"
        run -4 bash -c "ulimit -f 4; gsis-probe cells flow.hdf -o $name"
        assert_equal "$(cat "$name")" old
    done
    echo old >out.svg
    for table in cells totals; do
        run -4 bash -c "trap '' XFSZ; ulimit -f 8; gsis-probe $table flow.hdf --plot out.svg"
        assert_output --regexp 'File too large|File size limit'
        assert_equal "$(cat out.svg)" old
    done
}

@test "no point well beyond a ball of tetrahedra is taken for gas" {
    printf '%s\n' 'SetFactory("OpenCASCADE"); Sphere(1) = {0, 0, 0, 1}; Mesh.MeshSizeMax = 0.25;' \
        'Physical Surface("wall") = {1}; Physical Volume("gas") = {1};' >ball.geo
    printf '%s\n' '[gas]' 'name = argon' '[reference]' 'length = 1' 'temperature = 300' 'knudsen = 1' \
        '[boundary wall]' 'type = isothermal' 'temperature = 300' '[velocities]' 'refine = 0.7' >ball.ini
    mesh2gsis -q ball.geo | vgrid -q ball.ini | gsis-solve -q ball.ini -o ball.hdf
    awk 'BEGIN {
        print "x,y,z,T"
        for (i = 0; i < 3000; i++) {
            z = (i + 0.5) / 1500 - 1
            r = 1.1 * sqrt(1 - z * z)
            print r * cos(2.4 * i) "," r * sin(2.4 * i) "," 1.1 * z ",300"
        }
    }' >shell.csv
    run ! gsis-compare shell.csv ball.hdf --check T:1%
    assert_output --partial 'left out: 3000 outside'
}
