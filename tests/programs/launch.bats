#!/usr/bin/env bats
# How gsis-solve gets its inputs and its ranks, and what signals and faults do to a run.

load ../support/helpers
load ../support/meshes

setup_file() {
    cd "$BATS_FILE_TMPDIR" || return
    cp "$ROOT"/tests/data/{rectangle.geo,box.ini} .
    mesh2gsis -q rectangle.geo -o mesh.hdf
    vgrid -q box.ini --dim 2 -o grid.hdf
    vgrid -q box.ini mesh.hdf -o both.hdf
}

setup() {
    common_setup
    cp "$BATS_FILE_TMPDIR"/{box.ini,mesh.hdf,grid.hdf,both.hdf} .
    mkdir scratch
    export TMPDIR=$PWD/scratch
    solver=
}

teardown() {
    [[ -z $solver ]] || kill -KILL "$solver" 2>/dev/null || true
}

scratch_is_empty() {
    [[ -z $(ls -A scratch) ]]
}

# Starts a run on two ranks that would not end by itself, and waits for its first iteration.
start_endless_run() {
    gsis-solve -q -n 2 box.ini both.hdf --checkpoint state.hdf --set solver.method=cis \
        --set reference.knudsen=1e-4 --set solver.tolerance=1e-13 \
        --set solver.max_iterations=1000000 "$@" >piped.hdf 2>log 3>&- &
    solver=$!
    wait_until test -e state.hdf
    mpirun=$(pgrep -P "$solver")
    mapfile -t ranks < <(pgrep -P "$mpirun")
    assert_equal "${#ranks[@]}" 2
}

assert_run_ends_with() {
    local status=0 process
    wait "$solver" || status=$?
    solver=
    assert_equal "$status" "$1"
    for process in "$mpirun" "${ranks[@]}"; do
        wait_until has_ended "$process"
    done
    scratch_is_empty
}

@test "-n works in the middle of a pipe, with a piped case, whatever PETSc prints" {
    PETSC_OPTIONS=-log_view gsis-solve -q box.ini <both.hdf >one.hdf 2>log
    PETSC_OPTIONS=-log_view gsis-solve -q -n 2 <(cat box.ini) < <(cat both.hdf) 2>log | cat >two.hdf
    assert_equal "$(info converged two.hdf)" yes
    assert_close "$(heat_flow two.hdf)" "$(heat_flow one.hdf)" 1e-3
    run -0 h5dump -d history two.hdf
    assert_output --partial 'gsis-solve -q -n 2 /dev/fd/'
    scratch_is_empty
}

@test "standard input is read only for what is missing" {
    mkfifo silent
    gsis-solve -q grid.hdf box.ini mesh.hdf -o named.hdf <>silent
    gsis-solve -q box.ini grid.hdf -o piped-mesh.hdf <mesh.hdf
    gsis-solve -q both.hdf -o piped-case.hdf <box.ini
    assert_close "$(heat_flow piped-mesh.hdf)" "$(heat_flow named.hdf)" 1e-9
    assert_close "$(heat_flow piped-case.hdf)" "$(heat_flow named.hdf)" 1e-9
}

@test "a missing part names the program that makes it" {
    run -2 gsis-solve -n 2 box.ini mesh.hdf -o flow.hdf </dev/null
    assert_output --partial 'no velocities; vgrid'
    run -2 gsis-solve box.ini -o flow.hdf <grid.hdf
    assert_output --partial 'no mesh; mesh2gsis'
    run -2 gsis-solve box.ini "$ROOT/tests/data/rectangle.geo" -o flow.hdf
    assert_output --partial 'mesh2gsis first'
    run -2 gsis-solve both.hdf -o flow.hdf </dev/null
    assert_output --partial 'no case file'
}

@test "outputs are checked before the run" {
    run -2 gsis-solve box.ini both.hdf -o nowhere/flow.hdf
    assert_output 'gsis-solve: cannot write nowhere/flow.hdf: No such file or directory'
    run -2 gsis-solve box.ini both.hdf -o flow.hdf --checkpoint nowhere/state.hdf
    assert_output 'gsis-solve: cannot write nowhere/state.hdf: No such file or directory'
    run -2 gsis-solve box.ini both.hdf -o box.ini
    assert_output --partial 'would destroy the input'
}

@test "-n says so when it cannot start the ranks" {
    run -2 gsis-solve -n 1025 box.ini both.hdf -o flow.hdf
    assert_output --partial 'at most 1024 ranks'
    run -4 env PATH="$GSIS_BIN" gsis-solve -n 2 box.ini both.hdf -o flow.hdf
    assert_output --partial openmpi-bin
    scratch_is_empty
}

@test "the ranks' status 2 and 3 come through, with one message and the piped file's name" {
    printf 'bad' | dd of=mesh.hdf bs=1 seek=1000 conv=notrunc status=none
    run -2 gsis-solve -q -n 2 box.ini grid.hdf - -o flow.hdf < <(cat mesh.hdf)
    assert_output --regexp '^gsis-solve: standard input: the bundle is damaged[^:]*$'
    assert [ ! -e flow.hdf ]
    run -3 bash -c 'gsis-solve -q -n 2 box.ini both.hdf --set solver.max_iterations=1 >flow.hdf'
    assert_equal "$(info converged flow.hdf)" no
    scratch_is_empty
}

@test "a result that cannot be delivered gives status 4" {
    run -4 gsis-solve -q -n 2 box.ini both.hdf -o /dev/full
    assert_output --partial 'No space left'
}

@test "SIGUSR1 saves the state, and SIGTERM or SIGINT ends the run with a result" {
    for signal in TERM INT; do
        rm -f state.hdf
        start_endless_run
        rm state.hdf
        kill -USR1 "$solver"
        wait_until test -e state.hdf
        kill -"$signal" "$solver"
        assert_run_ends_with 3
        assert_equal "$(info converged piped.hdf)" no
    done
}

@test "a killed rank ends the run with status 4, and the previous output stays" {
    echo previous >flow.hdf
    start_endless_run -o flow.hdf
    kill -KILL "${ranks[1]}"
    assert_run_ends_with 4
    grep -q 'a rank was killed' log
    assert_equal "$(cat flow.hdf)" previous
}

@test "the ranks end when mpirun or the launcher is killed" {
    start_endless_run
    run -1 grep -q /dev/shm/vader "/proc/${ranks[0]}/maps"
    kill -KILL "$mpirun"
    assert_run_ends_with 4
    rm state.hdf
    start_endless_run
    kill -KILL "$solver"
    assert_run_ends_with 137
}

@test "under the user's mpirun it runs on files, and refuses pipes" {
    export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
    local mpirun=(mpirun -q --oversubscribe --bind-to none -n 2 gsis-solve -q box.ini)
    "${mpirun[@]}" mesh.hdf grid.hdf -o flow.hdf </dev/null
    assert_equal "$(info converged flow.hdf)" yes
    run -2 "${mpirun[@]}" both.hdf </dev/null
    assert_output --regexp '^gsis-solve: under mpirun or srun the result needs -o FILE[^:]*$'
}
