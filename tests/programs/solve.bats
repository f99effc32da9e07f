#!/usr/bin/env bats
# gsis-solve in two dimensions: the paper's cases, and the choices that must not change an answer.

load ../support/helpers
load ../support/solve

small_cylinder() {
    prepare cylinder auto around=40 radial=20 "$@"
}

# bats test_tags=slow
@test "the paper's annulus: 1.85 T0 on the inner wall, and the heat that enters leaves" {
    prepare annulus
    solve flow.hdf
    assert_at_most "$(info iterations flow.hdf)" 25
    assert_close "$(wall T_w inner flow.hdf)" 1.85 0.005
    heat=$(calc "0.1 * $(total area inner flow.hdf)")
    assert_close "$(total Q_out outer flow.hdf)" "$heat" 1e-4
    assert_close "$(total Q_out_kinetic outer flow.hdf)" "$heat" 2e-3
}

# bats test_tags=slow
@test "CIS and the paper's own synthetic equations find that temperature, CIS 50 times as slowly" {
    prepare annulus auto around=24
    solve gsis.hdf
    solve paper.hdf --set solver.synthetic=paper
    solve cis.hdf --set solver.method=cis
    assert_close "$(wall T_w inner paper.hdf)" "$(wall T_w inner gsis.hdf)" 0.005
    assert_close "$(wall T_w inner cis.hdf)" "$(wall T_w inner gsis.hdf)" 0.005
    assert_at_least "$(info iterations cis.hdf)" $((50 * $(info iterations gsis.hdf)))
}

# bats test_tags=slow
@test "the adiabatic cylinder at Mach 5 agrees with DSMC" {
    prepare cylinder auto around=72 radial=40
    solve flow.hdf
    assert_close "$(total Cd wall flow.hdf)" 1.6379 0.015
    gsis-probe surface wall flow.hdf |
        gsis-compare "$ROOT/share/reference/dsmc/cylinder-adiabatic-kn0.1/surface.csv" \
            --by theta_deg --check Cp:2% --check Cf:5% --check T_w:3%
}

@test "1, 2 and 3 ranks give one answer" {
    small_cylinder
    for ranks in 1 2 3; do
        solve "$ranks.hdf" -n "$ranks"
        assert_same_totals wall "$ranks.hdf" 1.hdf 1e-5 Cd
        assert_close "$(wall T_w wall "$ranks.hdf")" "$(wall T_w wall 1.hdf)" 1e-5
    done
    assert_equal $(($(info mesh_parts 3.hdf) * $(info velocity_groups 3.hdf))) 3
}

@test "every kernel that this machine runs gives one answer, in both precisions" {
    # So many velocities that single precision takes wide blocks, and double narrow ones.
    prepare cylinder around=16 radial=8 'velocities.points=38 38'
    solve best.hdf --set solver.precision=double
    kernels=()
    for kernel in scalar baseline avx2 avx512; do
        GSIS_KERNEL=$kernel solve unused.hdf --dry-run >/dev/null 2>&1 || continue
        for precision in single double; do
            GSIS_KERNEL=$kernel solve flow.hdf --set solver.precision=$precision
            assert_same_totals wall flow.hdf best.hdf 1e-5 Cd
        done
        kernels+=("$kernel")
    done
    assert_at_least "${#kernels[@]}" 2
    prepare cylinder auto around=16 radial=8
    solve best.hdf --set solver.precision=double
    for kernel in "${kernels[@]}"; do
        GSIS_KERNEL=$kernel solve flow.hdf --set solver.precision=single
        assert_same_totals wall flow.hdf best.hdf 1e-5 Cd
    done
    GSIS_KERNEL=vax run -2 solve flow.hdf
    assert_output --partial GSIS_KERNEL=vax
}

# A stored f once swung for ever in a rarefied wake, where its correction changed its sign.
@test "a stored distribution converges to the same drag, dense or rarefied" {
    for knudsen in 0.1 10; do
        prepare cylinder auto around=48 radial=28 "reference.knudsen=$knudsen"
        solve none.hdf
        solve full.hdf --set solver.storage=full --set solver.max_iterations=45
        assert_same_totals wall full.hdf none.hdf 0.002 Cd
    done
}

# bats test_tags=slow
@test "the error falls at second order" {
    for n in 1 2 4; do
        prepare annulus "around=$((24 * n))" "radial=$((6 * n))" bump=1 reference.knudsen=0.1 \
            'velocities.points=20 20' 'velocities.min=-6 -6' 'velocities.max=6 6'
        solve "$n.hdf"
        found[n]=$(wall T_w inner "$n.hdf")
    done
    assert_at_least "$(calc "log((${found[1]} - ${found[2]}) / (${found[2]} - ${found[4]})) / log(2)")" 1.8
}

@test "on triangles 100 mean free paths wide the wall temperature is Fourier's" {
    prepare annulus auto around=48 triangles=1 reference.knudsen=3e-4 'boundary.inner.heat_flux=0.002 Q0'
    solve flow.hdf
    fourier=$(calc "(0.8 ^ 1.81 + 1.81 * 0.002 * 0.5 * log(2) / (3.75 * 3e-4 * sqrt(2 / pi))) ^ (1 / 1.81)")
    assert_close "$(calc "$(wall T_w inner flow.hdf) - 0.8")" "$(calc "$fourier - 0.8")" 0.01
}

# Each of these once diverged or stalled.
# bats test_tags=slow
@test "hard flows converge: a Mach 10 shock on triangles, an empty wake, a choked channel, a cold jet" {
    cold=(boundary.wall.type=isothermal boundary.wall.temperature=273)
    prepare cylinder auto around=64 triangles=1 reference.mach=10 reference.knudsen=0.001 "${cold[@]}"
    solve flow.hdf --set solver.max_iterations=60
    small_cylinder reference.mach=10 reference.knudsen=10
    solve flow.hdf --set solver.max_iterations=60
    small_cylinder reference.knudsen=1e4
    solve flow.hdf --set solver.max_iterations=60
    prepare channel reference.delta=1000
    solve flow.hdf --set solver.max_iterations=60
    prepare slit reference.delta=1000
    solve flow.hdf --set solver.max_iterations=60
}

# Newton's steps once ran away in the nearly still gas of the upstream tank.
# bats test_tags=slow
@test "a dense jet into vacuum converges on a fine mesh" {
    prepare tube across=40 along=120 tank=40 stretch=40 reference.delta=1000 velocities.refine=0.6
    solve flow.hdf --set solver.max_iterations=60 --set solver.tolerance=1e-4
}

@test "a run that is cut short exits 3, and writes its state marked so" {
    small_cylinder
    run -3 gsis-solve case.ini grid.hdf -o flow.hdf --set solver.max_iterations=3
    assert_line --regexp '^gsis-solve: +3( +[0-9.e+-]+){5} +[0-9]+/[0-9]+ +[0-9.]+$'
    assert_line --partial 'not converged after 3 iterations'
    assert_equal "$(info converged flow.hdf)" no
}

@test "bad input exits 2, names its cause, and leaves the output as it was" {
    small_cylinder
    echo before >flow.hdf
    run -2 solve flow.hdf --set boundary.wal.type=adiabatic
    assert_output --partial '"wal"'
    sed '/boundary far/,$d' case.ini >short.ini
    run -2 gsis-solve short.ini grid.hdf -o flow.hdf
    assert_output --partial '"far"'
    run -2 solve flow.hdf --set reference.mach=40
    assert_output --partial 'free stream'
    run -2 solve flow.hdf -n 2 --set solver.mesh_parts=3
    assert_output --partial mesh_parts
    head -c 20000 grid.hdf >cut.hdf
    run -2 gsis-solve case.ini cut.hdf -o flow.hdf
    assert_output --partial cut.hdf
    run -2 gsis-solve - grid.hdf -o flow.hdf <<<$'[gas]\nnome = argon'
    assert_output --partial 'standard input:2'
    assert_equal "$(<flow.hdf)" before
}

@test "the solution is checked against the velocity grid and the gas model" {
    prepare cylinder around=24 radial=12 'velocities.points=24 24' 'velocities.min=-10 -12' 'velocities.max=14 12'
    run -0 solve flow.hdf
    assert_output --regexp "solution's hottest wall.*(min|max)"
    small_cylinder
    run -0 solve flow.hdf
    refute_output
    small_cylinder gas.name=nitrogen
    run -0 solve flow.hdf
    assert_output --partial vibration
}
