#!/usr/bin/env bats
# The grids that a case asks for, their report, and the command line.

load ../support/helpers

CYLINDER=$ROOT/share/cases/cylinder/cylinder.ini
ANNULUS=$ROOT/share/cases/annulus/annulus

# cylinder KEY=VALUE...: makes grid.hdf, with these keys of [velocities].
cylinder() {
    vgrid -q "$CYLINDER" --dim 2 -o grid.hdf "${@/#/--set=velocities.}"
}

# moment EXPRESSION: the sum over grid.hdf of the weight times an expression in x, y and z.
moment() {
    gsis-probe velocities grid.hdf --columns vx,vy,vz,weight | awk -F, "
        NR > 1 { x = \$1; y = \$2; z = \$3; sum += \$4 * ($1) }
        END { printf \"%.15g\\n\", sum }"
}

@test "a uniform grid has its points at the centres of cells, in SI units" {
    cylinder trim=no "points=30 20" "min=-14 -12" "max=16 12"
    assert_equal "$(info velocities grid.hdf)" 600
    local rt
    rt=$(calc "1.380649e-23 * 273.15 / 6.63e-26")
    assert_close "$(moment 1)" "$(calc "30 * 24 * $rt")" 1e-8
    assert_close "$(moment x)" "$(calc "30 * 24 * $rt ^ 1.5")" 1e-8
}

@test "trimming drops the corners that the case does not reach" {
    cylinder
    assert_equal "$(info velocities grid.hdf)" 2828
    cylinder min=-12 max=12 2>/dev/null
    assert_at_least "$(info velocities grid.hdf)" 3400
}

@test "the paper's grid is too narrow for its adiabatic wall, and the advice mends it" {
    run -0 cylinder "min=-10 -12" "max=14 12"
    assert_output --regexp 'warning: .*the wall "wall".*too narrow'
    [[ $output =~ (min\ =\ [^,]*),\ (max\ =\ [0-9 ]*)\ and\ (points\ =\ [0-9 ]*) ]]
    run -0 cylinder "${BASH_REMATCH[@]:1}"
    assert_output ""
}

@test "the shipped cylinder's extent earns no warning" {
    for points in 32 60; do
        run -0 cylinder points=$points
        assert_output ""
    done
}

@test "a grid that misses the free stream exits 2 and keeps the old output" {
    echo old >grid.hdf
    run -2 cylinder min=-5 max=5
    assert_output --partial "misses the free stream"
    run -2 cylinder points=12
    assert_output --partial "too coarse"
    assert_equal "$(cat grid.hdf)" old
}

@test "the report names the free stream, the stagnation point and the wall" {
    run -0 vgrid "$CYLINDER" --dim 2 -o grid.hdf
    assert_line --regexp 'error .*e-1[0-9] for the free stream \(1 T0, 6.45 c0\)'
    assert_line --partial "the stagnation point (about 9.33 T0"
    assert_line --partial 'the wall "wall" (about 9.'
}

@test "auto is lean on the cylinder, and refine doubles it each way" {
    cylinder rule=auto
    local count
    count=$(info velocities grid.hdf)
    assert_at_most "$count" 1000
    cylinder rule=auto refine=2
    assert_close "$(info velocities grid.hdf)" $((4 * count)) 0.1
}

@test "auto earns no warning from Mach 0 to 25 and Kn 1e-4 to 1e4" {
    for mach in 0 0.1 1 3 25; do
        for knudsen in 1e-4 1e4; do
            for space in --dim=2 --dim=3 "--dim=2 --set=domain.geometry=axisymmetric"; do
                # shellcheck disable=SC2086 # one or two options
                run -0 vgrid -q "$CYLINDER" $space -o grid.hdf --set velocities.rule=auto \
                    --set reference.mach=$mach --set reference.knudsen=$knudsen
                assert_output ""
            done
        done
    done
}

@test "no molecule is at rest" {
    run -0 cylinder points=33 trim=no
    assert_output --partial "at rest"
    assert_equal "$(info velocities grid.hdf)" $((34 * 34))
}

@test "counts that do not suit the dimension or pass a limit are refused" {
    run -2 cylinder "points=30 30 30"
    assert_output --partial "points has 3 numbers, but the case is 2D"
    run -2 vgrid "$CYLINDER" --dim 3 -o grid.hdf
    assert_output --partial "points has 2 numbers, but the case is 3D"
    run -2 cylinder points=4000
    assert_output --partial "over the limit of 4194304"
    run -2 cylinder rule=gauss-hermite points=300
    assert_output --partial "limit of 256"
}

@test "the mesh is passed on, and an older grid is replaced" {
    mesh2gsis -q "$ANNULUS.geo" --set around=12 --set radial=3 | vgrid -q "$ANNULUS.ini" >one.hdf
    assert_equal "$(info cells one.hdf) $(info velocities one.hdf)" "36 2828"
    vgrid -q "$ANNULUS.ini" one.hdf -o one.hdf --set velocities.points=20 --set velocities.trim=no
    assert_equal "$(info cells one.hdf) $(info velocities one.hdf)" "36 400"
    run -2 vgrid "$ANNULUS.ini" one.hdf --dim 3 -o two.hdf
    assert_output --partial "is 2D"
}

@test "with --dim standard input is left alone" {
    { cylinder && cat >rest; } <<<"untouched"
    assert_equal "$(cat rest)" untouched
}

@test "a bundle with no mesh names the program that makes one" {
    cylinder
    run -2 vgrid "$CYLINDER" grid.hdf -o other.hdf
    assert_output --partial mesh2gsis
}

@test "options: help, version and mistakes" {
    run -0 vgrid --help
    assert_line --partial -- "--dim 2|3"
    run -0 vgrid --version
    assert_output --regexp '^vgrid [0-9]+\.[0-9]+\.[0-9]+$'
    run -2 vgrid "$CYLINDER" --dmi 2
    assert_output "vgrid: unknown option --dmi; did you mean --dim?"
    run -2 vgrid "$CYLINDER" -output x
    assert_output --partial "did you mean --output?"
    run -2 vgrid "$CYLINDER" --dim
    run -2 vgrid "$CYLINDER" --dim 4
    run -2 vgrid "$CYLINDER" --dim 2 -o a -o b
    run -2 vgrid
    run -4 sh -c 'vgrid --help >/dev/full'
}
