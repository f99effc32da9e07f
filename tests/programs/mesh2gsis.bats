#!/usr/bin/env bats
# Scripts and mesh files, sound and unsound.

load ../support/helpers
load ../support/meshes

setup() {
    common_setup
    cp "$ROOT/tests/data/rectangle.geo" "$SEEDS"/{plane.su2,solid.su2,square.msh,square.unv} .
}

assert_rectangle() {
    assert_close "$(info volume "$1")" 2 1e-9
    assert_equal "$(boundary_counts "$1")" 'both walls:16;ends:8;left:4'
    assert_equal "$(link_count "$1")" 4
}

@test "a script and every form of MSH give the same mesh" {
    mesh2gsis rectangle.geo -o script.hdf
    assert_rectangle script.hdf
    cat rectangle.geo - >save.geo <<'GEO'
Mesh 2;
Save "a.msh"; Save "a.msh2";
Mesh.Binary = 1; Save "b.msh"; Save "b.msh2";
Mesh.Binary = 0; Mesh.PartitionCreateGhostCells = 1; PartitionMesh 3; Save "c.msh";
GEO
    gmsh -v 1 save.geo -parse_and_exit
    gmsh -v 1 -2 -order 2 rectangle.geo -o d.msh
    { printf '\xef\xbb\xbf\n' && sed 's/$/\r/' a.msh; } >e.msh
    gzip <b.msh >f.msh
    sed '1,40s/$/\r/' a.msh >g.msh
    tr '\n' '\r' <a.msh >h.msh
    for file in ?.msh ?.msh2; do
        mesh2gsis -o mesh.hdf <"$file"
        assert_equal "$(info cells mesh.hdf)" "$(info cells script.hdf)"
        assert_rectangle mesh.hdf
    done
}

@test "VTK reads every shape of cell, the right way out" {
    mesh2gsis plane.su2 -o plane.hdf
    assert_equal "$(vtk_summary plane.hdf)" '3 2.0 0'
    assert_equal "$(boundary_counts plane.hdf)" 'far field:4;floor:2'
    mesh2gsis solid.su2 | mesh2gsis -o solid.hdf
    assert_equal "$(vtk_summary solid.hdf)" '4 2.0 0'
    assert_close "$(info volume solid.hdf)" 2 1e-9
}

@test "a UNV file keeps its groups, with linear and parabolic cells of every shape" {
    mesh2gsis square.unv -o mesh.hdf
    assert_equal "$(info volume mesh.hdf) $(boundary_counts mesh.hdf)" '2 2:1;hot wall:3'
    cat >solid.geo <<'GEO'
SetFactory("OpenCASCADE");
Rectangle(1) = {0, 0, 0, 1, 1};
Rectangle(2) = {2, 0, 0, 1, 1};
Recombine Surface{2};
Extrude {0, 0, 1} { Surface{1, 2}; Layers{2}; Recombine; }
Box(9) = {4, 0, 0, 1, 1, 1};
Mesh.MeshSizeMin = 0.5;
Mesh.SecondOrderIncomplete = 1;
Physical Surface("floor") = {1, 2};
Physical Surface("all") = Surface{:};
Physical Volume("gas") = Volume{:};
GEO
    mesh2gsis -q solid.geo -o script.hdf
    for order in 1 2; do
        gmsh -v 1 -3 -order $order solid.geo -o solid.unv
        mesh2gsis -q solid.unv -o mesh.hdf
        assert_close "$(info volume mesh.hdf)" 3 1e-9
        assert_equal "$(info cells mesh.hdf)" "$(info cells script.hdf)"
        assert_equal "$(boundary_counts mesh.hdf)" "$(boundary_counts script.hdf)"
    done
}

@test "what cannot be read of a UNV file is named" {
    refused 'truncated' <(head -n 25 square.unv)
    refused ':33: the file has no node 50' <(sed '33s/40/50/' square.unv)
    refused 'one number twice' <(sed '9s/40/30/' square.unv)
    refused 'type 161 with 4 nodes' <(sed 's/ 44 /161 /' square.unv)
    refused 'groups.*would be lost' <(sed 's/2467/2430/' square.unv)
    run -0 mesh2gsis -q <(sed '4s/1.0*E+0/1.0E+3/' square.unv) -o mesh.hdf
    assert_output --partial -- '--scale 0.001'
}

@test "--scale rescales a file or a bundle" {
    mesh2gsis plane.su2 --scale 1e-3 | mesh2gsis --scale 100 -o mesh.hdf
    assert_close "$(info volume mesh.hdf)" 0.02 1e-9
    refused 'needs a positive number' plane.su2 --scale -1
    refused 'too small or too large' plane.su2 --scale 1e-200
}

@test "--set sets a parameter, or says why it cannot" {
    mesh2gsis rectangle.geo --set h=1 --set h=0.5 -o mesh.hdf
    assert_equal "$(boundary_counts mesh.hdf)" 'both walls:8;ends:4;left:2'
    refused 'no parameter "groups"' rectangle.geo --set groups=1
    refused 'NAME=NUMBER' rectangle.geo --set 'h=1; Exit'
    refused 'is not one' square.msh --set h=1
    sed 's/^DefineConstant.*/h = 0.25;/' rectangle.geo >fixed.geo
    refused 'assigns h itself.*DefineConstant' fixed.geo --set h=0.5
}

@test "a group with no name takes its number, and faces in no group are unnamed" {
    sed '/^3 1 2/d; s/^6$/5/' square.msh >open.msh
    run -0 mesh2gsis -q open.msh -o mesh.hdf
    assert_output --regexp 'warning.*"unnamed".*\(0.5, 1\)'
    assert_equal "$(boundary_counts mesh.hdf)" '7:1;unnamed:1;wall:2'
}

@test "groups or a volume that gmsh dropped in saving earn a warning" {
    gmsh -v 1 -2 rectangle.geo -format msh2 -save_all -o all.msh
    run -0 mesh2gsis -q all.msh -o mesh.hdf
    assert_output --regexp 'no element is in one.*-save_all'
    echo 'SetFactory("OpenCASCADE"); Box(1) = {0, 0, 0, 1, 1, 1}; Physical Surface(1) = {5};' >box.geo
    gmsh -v 1 -2 box.geo -o face.msh
    run -0 mesh2gsis -q face.msh -o mesh.hdf
    assert_output --partial 'has a volume with no cells'
}

@test "a group between cells is no boundary" {
    sed 's/NMARK= 2/NMARK= 3\nMARKER_TAG= inside\nMARKER_ELEMS= 1\n3 1 4/' plane.su2 |
        mesh2gsis -o mesh.hdf
    assert_equal "$(boundary_counts mesh.hdf)" 'far field:4;floor:2'
}

@test "only a .geo that is named is run" {
    echo "SystemCall \"touch '$PWD/ran'\";" | tee script.msh square.msh.opt >rectangle.geo.opt
    refused 'named \*.geo' script.msh
    refused 'named \*.geo' <script.msh
    mesh2gsis square.msh -o mesh.hdf
    mesh2gsis rectangle.geo -o mesh.hdf
    assert_rectangle mesh.hdf
    assert [ ! -e ran ]
    cp script.msh script.geo
    refused 'no surface or volume' script.geo
    assert [ -e ran ]
}

@test "a script finds the files beside it, and what it prints stays out of the bundle" {
    mkdir 'a "folder'
    mv rectangle.geo 'a "folder'
    echo 'Include "rectangle.geo"; Printf("a"); SystemCall "echo b";' >'a "folder/main.geo'
    mesh2gsis 'a "folder/main.geo' >mesh.hdf
    assert_rectangle mesh.hdf
}

@test "a last line with no line end is run whole" {
    printf 'Include "rectangle.geo"; a = 3; Mesh.ScalingFactor = a;' >scaled.geo
    mesh2gsis scaled.geo -o mesh.hdf
    assert_close "$(info volume mesh.hdf)" 18 1e-9
    { printf '\xef\xbb\xbf' && cat rectangle.geo && printf 'a = 3; Mesh.ScalingFactor = a;'; } >marked.geo
    mesh2gsis marked.geo -o mesh.hdf
    assert_close "$(info volume mesh.hdf)" 18 1e-9
}

@test "a script that fails or quits is reported" {
    printf '\nPoint(1;\n' >typo.geo
    refused 'typo.geo:2: syntax error' typo.geo
    echo 'Error("h is too large"); Abort;' >abort.geo
    refused 'h is too large' abort.geo
    echo 'Exit;' | cat rectangle.geo - >quit.geo
    refused 'must not call Exit' quit.geo
}

@test "flat, tangled and split meshes are refused with a position" {
    refused 'cell at \(1.5, 0\) is flat' <(sed 's/^2 1 5/1.5 0 5/' plane.su2)
    refused 'cell at \(0.5, 0.5\) is tangled' <(sed 's/^9 0 1 4 3/9 0 1 3 4/' plane.su2)
    refused 'cell at \(0.5, 0.5, 0.5\) is tangled' <(sed 's/^12 0 1 2 3 4 5/12 0 1 2 3 5 4/' solid.su2)
    refused 'tangled at \(1.5, -0.5\).*overlap' <(sed 's/^2 1 5/2 -1 5/' plane.su2)
    refused 'duplicate nodes at \(1, [01]\) split' \
        <(sed 's/^9 0 1 4/9 0 6 7/; s/NPOIN= 6/NPOIN= 8/; s/^2 1 5/&\n1 0\n1 1/' plane.su2)
    refused 'surface mesh with no volume.* at \(' <(sed 's/^4 0 1 0/4 0 1 1/' square.msh)
    refused 'no 2D or 3D cells.*Physical Surface' <(sed '/^[56] 2 2/d; s/^6$/4/' square.msh)
}

@test "a named slit is a thin plate, and pieces that share no face earn a warning" {
    cat rectangle.geo - >plate.geo <<'GEO'
Point(5) = {1, 0.25, 0, h}; Point(6) = {1, 0.75, 0, h}; Line(5) = {5, 6};
Curve{5} In Surface{1};
Physical Curve("plate", 9) = {5};
Mesh 2;
Plugin(Crack).PhysicalGroup = 9; Plugin(Crack).Run;
GEO
    run -0 mesh2gsis -q plate.geo -o mesh.hdf
    assert_output --regexp 'at \(1, 0.5\) make a slit'
    assert_equal "$(boundary_counts mesh.hdf)" 'both walls:16;ends:8;left:4;plate:4'
    echo 'SetFactory("OpenCASCADE"); Rectangle(1) = {0, 0, 0, 2, 2}; Disk(2) = {1, 1, 0, 0.3};' >uncut.geo
    run -0 mesh2gsis -q uncut.geo -o mesh.hdf
    assert_output --partial 'in 2 pieces that share no face'
}

@test "a file that is cut short is refused" {
    for bytes in 15 110 205 $(($(wc -c <square.msh) - 3)); do
        refused 'truncated' <(head -c "$bytes" square.msh)
    done
    refused 'truncated' <(head -n 14 square.msh)
    refused 'truncated' <(head -n 18 plane.su2)
    refused ':7: .*shorter than it says' <(sed 's/NELEM= 3/NELEM= 4/' plane.su2)
    refused 'node 9' <(sed 's/^5 1 2 5/5 1 2 9/' plane.su2)
    refused 'is empty' </dev/null
}

@test "a piece of a partitioned mesh is refused, and the pieces can be joined as advised" {
    for format in msh2 msh41; do
        gmsh -v 1 -2 rectangle.geo -format "$format" -part 2 -part_split -o "$format.msh"
        refused 'one piece of a partitioned mesh' "${format}_1.msh"
    done
    assert_output --partial 'gmsh NAME_*.msh -save -o whole.msh'
    gmsh -v 1 msh41_*.msh -save -o whole.msh
    mesh2gsis whole.msh -o mesh.hdf
    assert_close "$(info volume mesh.hdf)" 2 1e-9
    gmsh -v 1 -2 rectangle.geo -format msh2 -bin -part 2 -part_split -o binary.msh
    refused 'one piece of a partitioned mesh' <binary_2.msh
    run -0 mesh2gsis -q -o mesh.hdf <binary_1.msh
    assert_output --partial 'may be one piece'
}

@test "other formats are named, with a way to convert them" {
    refused 'Abaqus mesh; that format is not read' <(echo '*Heading')
    refused 'case file.*vgrid' <(printf '[gas]\n[reference]\n')
    h5mkgrp salome.h5 /ENS_MAA
    refused 'MED mesh; that format is not read' salome.h5
    h5mkgrp duct.msh.h5 /meshes
    refused "Fluent's HDF5 format" duct.msh.h5
    refused 'not of a kind' <(yes)
}

@test "the advice for Medit and Nastran meshes keeps their boundaries" {
    for file in plain.mesh plain.bdf; do
        gmsh -v 1 -2 rectangle.geo -o "$file"
        refused '(Medit|Nastran) mesh.*Merge "FILE"; .*Physical Curve' "$file"
        echo "Merge \"$file\"; Physical Curve(\"walls\") = {1, 3};" >named.geo
        mesh2gsis -q named.geo -o mesh.hdf
        assert_equal "$(boundary_counts mesh.hdf)" 'unnamed:8;walls:16'
    done
}

@test "the command that is advised for VTK and MSH 1 files converts them" {
    for format in vtk msh1; do
        gmsh -v 1 -2 rectangle.geo -format "$format" -o "FILE.$format"
        refused 'convert it with: gmsh FILE -save -o mesh.msh$' "FILE.$format"
        gmsh -v 1 "FILE.$format" -save -o mesh.msh
        mesh2gsis -q mesh.msh -o mesh.hdf
        assert_close "$(info volume mesh.hdf)" 2 1e-9
    done
}

@test "a UNV file may lack its points, but not its pyramids" {
    echo 'Physical Point("corner") = {1};' | cat rectangle.geo - >point.geo
    gmsh -v 1 -2 point.geo -o point.unv
    mesh2gsis -q point.unv -o mesh.hdf
    assert_close "$(info volume mesh.hdf)" 2 1e-9
    cat >capped.geo <<'GEO'
SetFactory("OpenCASCADE"); Box(1) = {0, 0, 0, 1, 1, 1}; Physical Volume("gas") = {1};
Transfinite Curve{:} = 2; Transfinite Surface{1}; Recombine Surface{1};
Mesh 3; Save "capped.unv"; Save "capped.msh";
GEO
    gmsh -v 1 capped.geo -parse_and_exit
    refused 'pyramids, save it as MSH' capped.unv
    mesh2gsis -q capped.msh -o mesh.hdf
    assert_close "$(info volume mesh.hdf)" 1 1e-9
}

@test "a script that writes a file says so" {
    printf '%s\n' 'Mesh 2; Save "old.msh";' 'Printf("1") >> "log.txt";' '// Printf("1") > "no";' |
        cat rectangle.geo - >saves.geo
    run -0 mesh2gsis -q saves.geo -o mesh.hdf
    assert_line --regexp "the script wrote the file '.*old.msh'"
    assert_line --partial "the script prints to the file 'log.txt'"
    assert_equal "${#lines[@]}" 2
}

@test "meshes over the limit are refused before they take memory" {
    [[ ${SANITIZED-} ]] || ulimit -v 2000000
    refused 'limit is 200000000' <(sed 's/^6$/3000000000/' square.msh)
    refused 'damaged: it announces 100000000 nodes' <(sed 's/^4$/100000000/' square.msh)
    refused 'limit of 200000000' <(sed 's/NELEM= 3/NELEM= 3000000000/' plane.su2)
    echo 'SetFactory("OpenCASCADE"); Box(1) = {0, 0, 0, 1, 1, 1}; Mesh.MeshSizeMax = 1e-3;' >fine.geo
    refused 'limit is 200000000' fine.geo
}
