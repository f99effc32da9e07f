#!/usr/bin/env bats
# The meshes of OpenFOAM, Fluent and CGNS, small enough to measure by hand.

load ../support/helpers
load ../support/meshes

# write SAMPLE FORMAT PATH
write() {
    /usr/bin/python3 -S "$ROOT/tests/support/solver_meshes.py" "$@"
}

# converts PATH CELLS SIZE BOUNDARIES
converts() {
    run -0 mesh2gsis "$1" -o mesh.hdf
    gsis-probe info mesh.hdf >info.csv
    assert_equal "$(value value cells <info.csv)" "$2"
    assert_close "$(value value volume <info.csv)" "$3" 1e-5
    assert_equal "$(boundary_counts mesh.hdf)" "$4"
}

@test "each shape of cell is rebuilt from its faces, in text and in binary" {
    for format in openfoam openfoam-q fluent-f fluent-d; do
        write solids "$format" "$format"
        converts "$format" 4 2 'floor:2;rest:12'
    done
}

@test "an OpenFOAM mesh is found from its case, its folder or its files, also packed" {
    write slab openfoam case/constant/polyMesh
    gzip case/constant/polyMesh/{points,faces}
    touch case/case.foam
    for path in case/case.foam case/constant/polyMesh/points.gz; do
        converts "$path" 2 1.5 'floor:2;rest:3'
    done
    assert_output --partial '2 cells in 2D'
    refused 'name its folder' <case/constant/polyMesh/owner
    rm case/constant/polyMesh/owner
    refused 'lacks its file "owner"' case
    refused 'is a directory, and no OpenFOAM mesh is there' .
}

@test "a 1D mesh keeps one pair of its empty sides, and a thick one is refused" {
    write rod openfoam rod
    converts rod 3 3 'ends:2;lids:6'
    write thick openfoam thick
    refused 'not one cell thick' thick
}

@test "a wedge becomes a half plane about x, wherever its axis is" {
    write wedge openfoam wedge
    converts wedge 6 6 'axis:3;rest:7'
    assert_output --partial 'geometry = axisymmetric'
    refute_output --partial warning
    write ring openfoam-i ring
    converts ring 6 6 'rest:10'
    assert_output --partial 'axis runs along (0, 0, 1)'
    run -0 h5dump -d /mesh/nodes -y -w 0 mesh.hdf
    assert_equal "$(grep -oP '^ *[-0-9.e]+, \K[-0-9.e]+' <<<"$output" | sort -u | xargs)" '1 2 3'
}

@test "a wall of no thickness keeps its two sides" {
    write plate openfoam plate
    converts plate 8 8 'above:2;below:2;rest:28'
    write plate fluent plate.msh
    converts plate.msh 8 8 'above:2;below:2;rest:28'
}

@test "Fluent's solid zones are left out, unless all are solid" {
    write plane fluent plane.msh
    converts <(sed 's/fluid cell2/solid cell2/' plane.msh) 1 1 'floor:1;inner:1;rest:2'
    converts <(sed 's/fluid cell/solid cell/' plane.msh) 2 1.5 'floor:2;rest:3'
}

@test "general polyhedra and hanging nodes are refused by name" {
    write polyhedron openfoam polyhedron
    refused 'general polyhedra.*7 faces at \(' polyhedron
    write polygon openfoam polygon
    refused 'general polygon' polygon
    refused 'hanging nodes' <(echo '(2 2) (58 (1 1 2 3)(4 2 3 4 5))')
}

@test "damaged files are refused with their place" {
    write solids openfoam-i whole
    for file in points faces; do
        cp -rT whole cut
        truncate -s -9 "cut/$file"
        refused "cut/$file:[0-9]+: .*truncated" cut
    done
    cp whole/faces cut
    sed 's/nFaces 12/nFaces 13/' whole/boundary >cut/boundary
    refused 'cut/boundary:[0-9]+: .*do not fit' cut
    sed 's/type wall/type processor/' whole/boundary >cut/boundary
    refused "one processor's piece" cut
    write plane fluent plane.msh
    refused 'truncated: it announces 6 faces' <(head -n 13 plane.msh)
    refused 'not among its 5' <(sed 's/^(2 [0-9] /(2 9 /' plane.msh)
}

@test "CGNS zones are joined, with conditions on ranges, faces and nodes" {
    write - cgns-adf old.cgns
    converts old.cgns 3 3 'floor:3;nose:3;unnamed:7'
    write - cgns-hdf5 new.cgns
    converts <(cat new.cgns) 3 3 'floor:3;nose:3;unnamed:7'
    refused 'CGNS library' <(head -c 5000 old.cgns)
}
