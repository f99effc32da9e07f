#!/usr/bin/env bats
# The kinds of boundary, and problems that have no steady state.

load ../support/helpers
load ../support/solve

small_annulus() {
    prepare annulus auto around=16 radial=10 reference.knudsen=0.3 "$@"
}

# bats test_tags=slow
@test "each kind of boundary gives its exact or published answer" {
    CONTROLS=no run -0 validate boundaries
    assert_line --regexp '^ok +boundaries/moving-partly-specular'
    assert_line --regexp '^ok +boundaries/mass-flow'
}

# bats test_tags=slow
@test "a slot into vacuum, shear and heat between plates give the published values" {
    ONLY='free-slot-1|couette-shakhov-1$|fourier-bgk-1$' CONTROLS=no run -0 validate physics
    assert_line '3 passed, 0 failed, 0 skipped'
}

# The correction of T_w once overshot where molecules fly from wall to wall.
# bats test_tags=slow
@test "a heated wall converges in a rarefied gas, on the coarsest of meshes" {
    for knudsen in 1 3 1000; do
        prepare annulus around=12 radial=6 'velocities.points=16 16' "reference.knudsen=$knudsen" \
            'boundary.inner.heat_flux=0.4 Q0'
        solve flow.hdf --set solver.max_iterations=30
        assert_close "$(total Q_out outer flow.hdf)" "$(calc "0.4 * $(total area inner flow.hdf)")" 1e-4
    done
}

@test "periodic sides pass what they carry, whatever the letter case of their names" {
    prepare plates/couette across=16 'boundary.bottom.velocity=0 0' 'boundary.top.velocity=0.1 0 c0'
    sed -i 's/left/LEFT/; s/right/Right/' case.ini
    solve flow.hdf
    assert_close "$(total mass_out right flow.hdf)" 0.05 0.002
    assert_close "$(total mass_out left flow.hdf)" -0.05 0.002
    run -2 solve flow.hdf --set boundary.LEFT.partner=top
}

@test "a closed, insulated box keeps its mass and energy" {
    small_annulus 'boundary.inner.heat_flux=0.1 Q0' boundary.outer.type=heat-flux 'boundary.outer.heat_flux=-0.05 Q0'
    solve flow.hdf
    read -r mass energy < <(gsis-probe cells --reduced --columns volume,rho,p flow.hdf |
        awk -F, 'NR > 1 { v += $1; m += $1 * $2; e += $1 * $3 } END { printf "%.9f %.9f\n", m / v, e / v }')
    assert_close "$mass" 1 1e-8
    assert_close "$energy" 1 1e-6
    assert_at_least "$(calc "$(wall T_w inner flow.hdf) - $(wall T_w outer flow.hdf)")" 0.05

    small_annulus boundary.inner.type=adiabatic boundary.outer.type=adiabatic
    solve flow.hdf
    assert_close "$(wall T_w inner flow.hdf)" 1 1e-4
}

@test "problems that plainly have no steady state are refused" {
    small_annulus
    run -2 solve flow.hdf --set boundary.outer.type=adiabatic
    assert_output --regexp 'no steady state.*no cold wall'
    run -2 solve flow.hdf --set boundary.outer.type=adiabatic --set 'boundary.inner.heat_flux=-0.1 Q0'
    assert_output --regexp 'no steady state.*more heat than the gas can supply'
    run -2 solve flow.hdf --set boundary.inner.type=mass-flow --set boundary.inner.mass_flow=1e-9 \
        --set boundary.inner.temperature=300
    assert_output --regexp 'no steady state.*no outlet'
    run -2 solve flow.hdf --set boundary.outer.type=vacuum
    assert_output --regexp 'no steady state.*drains'
    run -2 solve flow.hdf --set 'boundary.outer.velocity=30 0'
    assert_output --regexp 'no steady state.*across its own surface'
    assert [ ! -e flow.hdf ]
}

# bats test_tags=slow
@test "more cooling than the gas can supply is found out, and is not called converged" {
    for knudsen in 0.01 3; do
        small_annulus "reference.knudsen=$knudsen" 'boundary.inner.heat_flux=-2 Q0'
        run -3 solve flow.hdf
        assert_output --regexp 'no steady state.*more heat than the gas can supply'
        assert_equal "$(info converged flow.hdf)" no
    done
}

@test "a symmetry boundary that the velocity grid does not mirror is a specular wall, and says so" {
    small_annulus around=22
    run -0 solve flow.hdf --set boundary.inner.type=symmetry
    assert_output --partial 'does not mirror in symmetry boundary "inner"'
    assert_near "$(total Q_out inner flow.hdf)" 0 1e-10
}

@test "a curved wall that is partly a mirror conserves, and agrees across ranks" {
    prepare cylinder auto around=32 radial=16 reference.mach=2 boundary.wall.accommodation=0.3
    solve one.hdf
    solve two.hdf -n 2
    assert_same_totals wall two.hdf one.hdf 1e-5 Cd
    assert_near "$(total mass_out wall one.hdf)" 0 1e-10
    assert_near "$(total Q_out wall one.hdf)" 0 1e-10
    solve diffuse.hdf --set boundary.wall.accommodation=1
    assert_at_most "$(wall tau wall one.hdf)" "$(calc "0.8 * $(wall tau wall diffuse.hdf)")"
}

# Such a region once converged with whatever mass it had drifted to.
@test "a mesh in two pieces is solved if both are open, and a sealed one is named" {
    cat >two.geo <<'GEO'
SetFactory("OpenCASCADE"); Mesh.CharacteristicLengthMax = 0.3;
Rectangle(1) = {0, 0, 0, 1, 1}; Rectangle(2) = {2, 0, 0, 1, 1};
Physical Curve("walls") = {1:3, 5:7}; Physical Curve("near") = {4}; Physical Curve("far") = {8};
Physical Surface("gas") = {1, 2};
GEO
    printf '%s\n' '[gas]' 'name = argon' '[reference]' 'length = 1' 'temperature = 300' 'knudsen = 0.05' \
        '[boundary walls]' 'type = isothermal' 'temperature = 400' \
        '[boundary near]' 'type = far-field' '[boundary far]' 'type = far-field' >case.ini
    mesh2gsis -q two.geo | vgrid -q case.ini -o grid.hdf
    solve flow.hdf
    assert_close "$(total Q_out near flow.hdf)" "$(total Q_out far flow.hdf)" 0.02
    run -2 solve flow.hdf --set boundary.far.type=adiabatic
    assert_output --regexp 'around \(2\.[0-9]+, .* is sealed off'
    run -2 solve flow.hdf --set boundary.near.type=adiabatic
    assert_output --regexp 'around \(0\.[0-9]+, .* is sealed off'
    run -2 solve flow.hdf --set boundary.far.type=adiabatic --set boundary.near.type=adiabatic
    assert_output --partial 'is sealed off'
}
