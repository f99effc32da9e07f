#!/usr/bin/env bats
# Checkpoints, warm starts and the plan of a run.

load ../support/helpers
load ../support/solve

setup() {
    common_setup
    prepare cylinder auto around=40 radial=20
}

@test "a checkpoint resumes on another number of ranks, and stays after success" {
    solve whole.hdf
    run -3 solve flow.hdf --checkpoint saved.hdf --set solver.max_iterations=5
    solve flow.hdf --checkpoint saved.hdf -n 2
    assert_equal "$(info resumed_at flow.hdf)" 5
    assert_at_most "$(info iterations flow.hdf)" $(($(info iterations whole.hdf) + 3))
    assert_equal "$(gsis-probe history flow.hdf | values iteration | xargs)" "$(seq -s ' ' "$(info iterations flow.hdf)")"
    assert_same_totals wall flow.hdf whole.hdf 1e-5 Cd
    assert_equal "$(info converged saved.hdf)" yes
}

@test "--from starts a finer grid or another Knudsen number closer to its answer" {
    solve first.hdf
    for change in velocities.refine=1.5 reference.knudsen=0.12; do
        prepare cylinder auto around=40 radial=20 "$change"
        solve cold.hdf
        solve warm.hdf --from first.hdf
        assert_equal "$(info resumed_at warm.hdf)" 0
        assert_at_most "$(info iterations warm.hdf)" $(($(info iterations cold.hdf) - 2))
        assert_same_totals wall warm.hdf cold.hdf 1e-5 Cd
    done
}

@test "a converged state stays converged, unless it is from the other storage" {
    solve none.hdf
    solve again.hdf --from none.hdf
    assert_at_most "$(info iterations again.hdf)" 2
    solve cold.hdf --set solver.storage=full
    solve warm.hdf --set solver.storage=full --from none.hdf
    assert_same_totals wall warm.hdf cold.hdf 1e-5 Cd
}

@test "a checkpoint from another mesh is refused, and left as it is" {
    solve first.hdf
    cp first.hdf copy.hdf
    prepare cylinder auto around=40 radial=20 far=4
    run -2 solve flow.hdf --checkpoint first.hdf
    assert_output --partial 'another mesh'
    cmp first.hdf copy.hdf
}

@test "--dry-run plans for any number of ranks, and writes nothing" {
    solve flow.hdf --dry-run -n 6 >plan.csv
    assert_equal "$(value value cells <plan.csv)" 800
    assert_equal $(($(value value mesh_parts <plan.csv) * $(value value velocity_groups <plan.csv))) 6
    assert [ ! -e flow.hdf ]
}

# bats test_tags=slow
@test "--dry-run predicts the peak of memory" {
    prepare cylinder around=80 radial=40 solver.storage=full solver.tolerance=1e-3
    solve flow.hdf
    assert_close "$(solve unused.hdf --dry-run | value value peak_memory)" "$(info peak_memory flow.hdf)" 0.15
}

# bats test_tags=slow
@test "a run that cannot fit is refused, with what would make it fit" {
    prepare cylinder 'velocities.points=200 200' solver.storage=full
    ulimit -v 3000000
    run -4 solve flow.hdf
    assert_output --regexp 'not enough memory.*fits with storage = none'
    assert [ ! -e flow.hdf ]
}
