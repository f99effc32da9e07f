#!/usr/bin/env bats
# Three dimensions, bodies of revolution, nitrogen, and meshes cut into parts.

load ../support/helpers
load ../support/solve

# bats test_tags=slow
@test "a pipe on prisms, on tetrahedra and as a body of revolution carries one flow" {
    prepare pipe length=2 around=36 layers=16
    solve prisms.hdf
    prepare pipe length=2 around=40
    solve tetrahedra.hdf
    assert_same_totals outlet tetrahedra.hdf prisms.hdf 0.03 mass_out

    sed 's/boundary wall/boundary top/' case.ini >round.ini
    mesh2gsis -q "$CASES/channel/channel.geo" --set length=2 --set along=16 --set across=12 -o round.hdf
    round=(--set domain.geometry=axisymmetric --set boundary.bottom.type=axis)
    vgrid -q round.ini round.hdf "${round[@]}" | gsis-solve -q round.ini "${round[@]}" -o round.hdf
    assert_same_totals outlet prisms.hdf round.hdf 0.03 mass_out
}

# With two sweeps their heat flows were 3% apart, and a stored f never settled in the shadow.
# bats test_tags=slow
@test "on tetrahedra the two storages agree, dense or rarefied" {
    for knudsen in 0.1 100; do
        prepare sphere tetrahedra=1 around=16 velocities.refine=0.8 "reference.knudsen=$knudsen"
        solve none.hdf
        solve full.hdf --set solver.storage=full --set solver.max_iterations=100
        assert_same_totals wall none.hdf full.hdf 0.003 Cd Q_out
    done
}

@test "a long tube carries Poiseuille's flow, with slip" {
    for delta in 100 1000; do
        prepare channel length=200 domain.geometry=axisymmetric boundary.bottom.type=axis \
            "reference.delta=$delta" 'boundary.outlet.pressure=0.9999 p0'
        solve flow.hdf
        assert_close "$(total mass_out outlet flow.hdf)" \
            "$(calc "pi * 1e-4 / 200 * ($delta / 4 + 1.018) / sqrt(2)")" 0.005
    done
}

@test "a uniform stream along the axis stays uniform" {
    printf '%s\n' '[gas]' 'name = nitrogen' '[reference]' 'length = 1' 'temperature = 300' 'knudsen = 0.2' \
        'mach = 2' '[domain]' 'geometry = axisymmetric' '[boundary bottom]' 'type = axis' >case.ini
    printf '[boundary %s]\ntype = far-field\n' inlet outlet top >>case.ini
    mesh2gsis -q "$CASES/channel/channel.geo" --set length=2 --set across=4 --set triangles=1 |
        vgrid -q case.ini | gsis-solve -q case.ini | gsis-probe cells --reduced >cells.csv
    for column in rho T T_rot; do
        assert_close "$(values "$column" <cells.csv | sort -g | head -n 1)" 1 2e-3
        assert_close "$(values "$column" <cells.csv | sort -g | tail -n 1)" 1 2e-3
    done
}

@test "nitrogen: conductivity, free-molecular heat flux and Alsmeyer's shock" {
    ONLY='conductivity|free-plates|shock' CONTROLS=no run -0 validate nitrogen
    assert_line --regexp '^ok +nitrogen/shock +density'
}

# bats test_tags=slow
@test "a quarter of the nozzle between symmetry planes is the whole" {
    grid=('velocities.points=12 12 12' 'velocities.min=-6 -6 -6' 'velocities.max=8 6 6' reference.mach=1.5)
    prepare nozzle fine=0.25 "${grid[@]}"
    solve whole.hdf
    prepare nozzle fine=0.25 quarters=1 boundary.symmetry.type=symmetry "${grid[@]}"
    solve quarter.hdf
    assert_close "$(calc "4 * $(total Fx inner quarter.hdf)")" "$(total Fx inner whole.hdf)" 0.01
    assert_near "$(total mass_out symmetry quarter.hdf)" 0 1e-12
}

# bats test_tags=slow
@test "the layouts 1x4, 2x2 and 4x1 agree, with both storages" {
    prepare cylinder auto around=32 radial=24 reference.mach=2 boundary.wall.type=isothermal \
        boundary.wall.temperature=300
    for storage in none:1e-3 full:1e-5; do
        for parts in 1 2 4; do
            solve "$parts.hdf" -n 4 --set "solver.mesh_parts=$parts" --set "solver.storage=${storage%:*}"
            assert_equal "$(info mesh_parts "$parts.hdf")" "$parts"
            assert_same_totals wall "$parts.hdf" 1.hdf "${storage#*:}" Cd Q_out
        done
        assert_at_most "$(info iterations 4.hdf)" "$(calc "1.5 * $(info iterations 1.hdf)")"
    done
}

@test "periodic sides and the axis work across mesh parts" {
    prepare plates/couette across=16 along=4
    solve one.hdf
    solve two.hdf -n 2 --set solver.mesh_parts=2
    assert_same_totals top two.hdf one.hdf 1e-3 Fx
    prepare tube across=6 along=12 tank=6 reference.delta=3
    solve one.hdf
    solve two.hdf -n 2 --set solver.mesh_parts=2
    assert_same_totals outlet two.hdf one.hdf 1e-3 mass_out
}
