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

# Open MPI 5 does not remove all of its own folders.
scratch_is_empty() {
    local -a kinds=()
    [[ $(mpirun --version) == *') 4.'* ]] || kinds=(! -type d)
    [[ -z $(find scratch -mindepth 1 "${kinds[@]}") ]]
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
    run -1 grep -q '/dev/shm/\(vader\|sm_\)' "/proc/${ranks[0]}/maps"
    kill -KILL "$mpirun"
    assert_run_ends_with 4
    rm state.hdf
    start_endless_run
    kill -KILL "$solver"
    assert_run_ends_with 137
}

@test "under the user's mpirun it runs on files, and refuses pipes" {
    export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
    export OMPI_MCA_pml=ob1 OMPI_MCA_odls_base_sigkill_timeout=0
    local mpirun=(mpirun --oversubscribe --bind-to none -n 2 gsis-solve -q box.ini)
    "${mpirun[@]}" mesh.hdf grid.hdf -o flow.hdf </dev/null
    assert_equal "$(info converged flow.hdf)" yes
    run -2 "${mpirun[@]}" both.hdf </dev/null
    assert_regex "$(grep '^gsis-solve' <<<"$output")" '^gsis-solve: under .* needs -o FILE[^:]*$'
    run -2 "${mpirun[@]}" --wrong </dev/null
    assert_equal "$(grep -c '^gsis-solve.*--wrong' <<<"$output")" 1
}

@test "-n gives mpirun only options that Open MPI 4 and 5 share, and shows why it failed" {
    mkdir stand-in
    printf '#!/bin/sh\necho "mpirun: got $*" >&2\nexit 1\n' >stand-in/mpirun
    chmod +x stand-in/mpirun
    PATH=$PWD/stand-in:$PATH run -4 gsis-solve -n 2 box.ini both.hdf -o flow.hdf
    assert_line --regexp '^mpirun: got --oversubscribe --bind-to none -n 2 /.*/gsis-solve$'
    OMPI_MCA_hwloc_base_binding_policy=core PATH=$PWD/stand-in:$PATH \
        run -4 gsis-solve -n 2 box.ini both.hdf -o flow.hdf
    assert_line --regexp '^mpirun: got --oversubscribe -n 2 /'
}

# in_step TASKS [VARIABLE=VALUE]... COMMAND...: as the last task of a step of srun.
in_step() {
    env SLURM_JOB_ID=1 SLURM_JOBID=1 SLURM_NODELIST=localhost SLURM_STEP_ID=0 SLURM_STEPID=0 \
        SLURM_STEP_NUM_TASKS="$1" SLURM_PROCID=$(($1 - 1)) "${@:2}"
}

@test "a Slurm step of one task, and a shell from srun --pty, run as on any machine" {
    in_step 1 PMIX_RANK=0 PMIX_NAMESPACE=slurm.pmix.1.0 gsis-solve -q box.ini both.hdf >one.hdf
    assert_equal "$(info converged one.hdf)" yes
    in_step 4 SLURM_PTY_PORT=1 SLURM_TASK_PID=1 gsis-solve -q -n 2 box.ini both.hdf >two.hdf
    assert_equal $(($(info mesh_parts two.hdf) * $(info velocity_groups two.hdf))) 2
}

# bats test_tags=slow
@test "tasks that MPI has not joined are refused, where each would solve the case alone" {
    run -2 in_step 2 gsis-solve box.ini both.hdf -o flow.hdf
    assert_output --regexp '2 tasks that MPI cannot join; use srun --mpi=pmix$'
    for rank in 0 1; do
        PMI_RANK=$rank PMI_SIZE=2 run -2 gsis-solve box.ini both.hdf -o flow.hdf
        assert_output --partial 'started 2 tasks, but MPI has joined 1'
    done
    assert [ ! -e flow.hdf ]
}

@test "a reader of the log that has gone costs no result" {
    exec {log}> >(true)
    wait $!
    mesh2gsis mesh.hdf 2>&"$log" | vgrid box.ini -o again.hdf 2>&"$log"
    for ranks in 1 2; do
        gsis-solve -n "$ranks" box.ini again.hdf -o "$ranks.hdf" 2>&"$log"
        assert_equal "$(info converged "$ranks.hdf")" yes
    done
}

@test "a checkpoint that cannot be written earns a warning, and is tried again" {
    mkdir disk
    ln -s disk/state.hdf state.hdf
    start_endless_run --set solver.checkpoint_interval=0.05
    mv disk gone
    wait_until grep -q 'warning: no checkpoint after iteration .*state.hdf' log
    mkdir disk
    wait_until test -e state.hdf
    kill -TERM "$solver"
    assert_run_ends_with 3
    assert_equal "$(info iterations state.hdf)" "$(info iterations piped.hdf)"
    assert_equal "$(grep -c 'no checkpoint' log)" 1
}

# on_full_disk COMMAND...: the folder "disk" has room for the start of a bundle only.
on_full_disk() {
    mkdir -p disk
    unshare -rm sh -c 'mount -t tmpfs -o size=16k none disk && exec "$@"' sh "$@"
}

@test "a full disk under the checkpoint or the output costs no result" {
    on_full_disk true || skip 'this user may not mount a disk'
    run -0 on_full_disk gsis-solve -q box.ini both.hdf --checkpoint disk/state.hdf -o flow.hdf
    assert_line --regexp 'warning: no checkpoint .*disk/state.hdf: No space left'
    assert_equal "$(info converged flow.hdf)" yes
    run -4 on_full_disk gsis-solve -q box.ini both.hdf -o disk/flow.hdf
    assert_line --regexp "No space left on device; the result is in $TMPDIR/.* instead$"
    assert_equal "$(heat_flow scratch/gsis-result-*.hdf)" "$(heat_flow flow.hdf)"
}

# bats test_tags=slow
@test "progress fits 80 columns, and on a terminal so do warnings and long names" {
    run -0 gsis-solve box.ini both.hdf -o flow.hdf
    assert_line --partial 'converged in'
    assert_at_most "$(grep -v warning: <<<"$output" | wc -L)" 80
    local name=the_wall_that_is_heated_from_outside_by_a_coil
    sed "s/\"ends\"/\"$name\"/" "$ROOT/tests/data/rectangle.geo" >long.geo
    sed "s/boundary ends/boundary $name/" box.ini >long.ini
    run -0 script -qec 'stty cols 80
        mesh2gsis long.geo | vgrid long.ini | gsis-solve -n 2 long.ini -o flow.hdf' /dev/null
    assert_line --partial "gsis-solve: $name: "
    assert_line --regexp '^    [^ ]'
    assert_at_most "$(wc -L <<<"$output")" 80
}
