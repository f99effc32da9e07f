#!/usr/bin/env bats
# Other programs' meshes, in the folder MESHES, against the counts and sizes in its manifest.csv.

load ../support/helpers
load ../support/meshes

setup() {
    [[ -f ${MESHES-}/manifest.csv ]] || skip 'MESHES names no folder of meshes'
    folder=$(realpath "$MESHES")
    common_setup
}

# What the message must say for a file that is not to be converted; nothing for the others.
refusal_for() {
    case $1 in
    *partition-piece*) echo 'one piece of a partitioned mesh.*gmsh' ;;
    *.med) echo 'MED mesh' ;;
    *binary-size4*) echo '4-byte sizes' ;;
    *binary-v40*) echo 'binary MSH 4.0.*gmsh' ;;
    esac
}

manifest_rows() {
    /usr/bin/python3 - "$folder/manifest.csv" <<'PYTHON'
import csv, sys
for row in csv.DictReader(open(sys.argv[1])):
    groups = [group.lstrip("#") for group in row["boundary_groups"].split(";") if group]
    if row["ungrouped_boundary_faces"] not in ("", "0"):
        groups.append("unnamed:" + row["ungrouped_boundary_faces"])
    print(row["file"], row["dimension"], row["cells"], row["measure"], ";".join(sorted(groups)))
PYTHON
}

@test "each file has the manifest's cells, size and boundaries, or is refused by name" {
    manifest_rows >rows
    assert [ -s rows ]
    while read -r file dimension cells measure groups; do
        echo "$file"
        if [[ $(refusal_for "$file") ]]; then
            refused "$(refusal_for "$file")" "$folder/$file"
            continue
        fi
        mesh2gsis "$folder/$file" -o mesh.hdf
        assert_equal "$(info dimension mesh.hdf)" "$dimension"
        assert_equal "$(info cells mesh.hdf)" "$cells"
        assert_close "$(info volume mesh.hdf)" "$measure" 1e-8
        assert_equal "$(boundary_counts mesh.hdf)" "$groups"
    done <rows
}

@test "rotational periodic links are kept" {
    mesh2gsis "$folder/mfem-periodic-annulus.msh" -o mesh.hdf
    assert_equal "$(link_count mesh.hdf)" 2
}
