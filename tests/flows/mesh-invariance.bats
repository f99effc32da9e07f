#!/usr/bin/env bats
# A mesh that is renumbered, turned, moved or scaled gives the same flow.

load ../support/helpers
load ../support/meshes

solve() {
    local settings=(--set velocities.rule=half-range --set 'velocities.points=16 16'
        --set solver.precision=double "${@:2}")
    vgrid -q "$ROOT/tests/data/box.ini" "${settings[@]}" |
        gsis-solve -q "$ROOT/tests/data/box.ini" "${settings[@]}" -o "$1"
}

setup_file() {
    cd "$BATS_FILE_TMPDIR" || return
    gmsh -v 1 -2 "$ROOT/tests/data/rectangle.geo" -o plain.su2
    sed -i 's/both_walls/both walls/' plain.su2
    mesh2gsis -q plain.su2 | solve plain.hdf
}

# transformed SEED DEGREES FACTOR: the mesh with its nodes and cells shuffled, and some cells flipped.
transformed() {
    /usr/bin/python3 - "$BATS_FILE_TMPDIR/plain.su2" "$@" <<'PYTHON'
import cmath, math, random, sys
path, seed, degrees, factor = sys.argv[1:]
random.seed(int(seed))
lines = [line.split() for line in open(path)]
def section(key):
    at = next(k for k, line in enumerate(lines) if line[0] == key)
    return slice(at + 1, at + 1 + int(lines[at][1]))
nodes, cells = section("NPOIN="), section("NELEM=")
points = lines[nodes]
order = random.sample(range(len(points)), len(points))
number = {str(old): str(new) for new, old in enumerate(order)}
turn = cmath.rect(float(factor), math.radians(float(degrees)))
shift = complex(random.uniform(-9, 9), random.uniform(-9, 9))
moved = [(complex(float(points[k][0]), float(points[k][1])) + shift) * turn for k in order]
lines[nodes] = [[repr(z.real), repr(z.imag)] for z in moved]
shuffled = [["5"] + random.sample([number[n] for n in cell[1:4]], 3) for cell in lines[cells]]
lines[cells] = random.sample(shuffled, len(shuffled))
for line in lines:
    print(*(["3", number[line[1]], number[line[2]]] if line[0] == "3" else line))
PYTHON
}

assert_same_flow() {
    assert_close "$(heat_flow flow.hdf)" "$(heat_flow "$BATS_FILE_TMPDIR/plain.hdf")" "$1"
}

@test "renumbered, moved and turned by right angles, which the velocity grid shares" {
    for seed in 1 2 3; do
        transformed "$seed" $((90 * seed)) 1 | mesh2gsis -q | solve flow.hdf
        assert_same_flow 1e-4
    done
}

@test "turned by any angle, within the error of the velocity grid" {
    transformed 4 37 1 | mesh2gsis -q | solve flow.hdf
    assert_same_flow 0.01
}

@test "a thousand times smaller at the same Knudsen number, or drawn in millimetres" {
    transformed 5 0 1e-3 | mesh2gsis -q | solve flow.hdf --set reference.length=1e-3
    assert_same_flow 1e-4
    transformed 6 0 1e3 | mesh2gsis -q --scale 1e-3 | solve flow.hdf
    assert_same_flow 1e-4
}
