#!/usr/bin/env bats
# bats file_tags=slow
# A sample of `make validate`, and the means by which it judges.

load ../support/helpers

@test "nothing that is not a number passes a comparison" {
    for bad in '' nan -nan inf 1e '1 2' 0x1; do
        run ! is_close "$bad" 1 10
        run ! is_close 1 "$bad" 10
        run ! is_ordered "$bad" 1
    done
    is_close -1.009 -1 0.01
    run ! is_close -1.011 -1 0.01
    run ! value b z <<<$'a,b\nx,1'
    run ! value c <<<$'a,b\nx,1'
}

@test "the runner counts failures, crashes and skips" {
    printf '@test %s { %s; }\n' a true b false c skip >some.bats
    printf '#!/bin/sh\necho "ok 1 - first"\nexit 99\n' >crash
    chmod +x crash
    run -1 env -i PATH="${PATH#*libexec/bats-core:}" "$ROOT/tests/run" some.bats ./crash
    assert_line '2 passed, 2 failed, 1 skipped'
}

@test "a check holds on the right run and is seen to fail on a wrong one" {
    ONLY=free-plates run -0 validate physics
    assert_line --regexp '^ok +physics/free-plates~hot .*must miss'
    assert_line '2 passed, 0 failed, 0 skipped'
}

@test "a profile's check shows the limit that applied where it is worst, or where it fails" {
    printf '%s\n' x,T,T_err 0,100,0 1,100,2 >reference.csv
    # shown T T: the check's line for that result
    shown() {
        printf '%s\n' x,T "0,$1" "1,$2" >result.csv
        # shellcheck disable=SC2016 # for the inner shell
        bash -c 'source "$ROOT/tests/validation/trials.bash"
            RESULTS=/dev/stdout matches reference.csv result.csv T:3% | head -n 1 | cut -f 1,4,5' | tr '\t' '|'
    }
    assert_equal "$(shown 102 100)" 'ok|worst 2 (2%) at x = 0|within 3%'
    assert_equal "$(shown 100 95)" \
        'ok|worst -5 (5%) at x = 1|within 9 (9%) there, which is 3% plus 3 standard errors'
    assert_equal "$(shown 104 95)" 'FAIL|furthest past its limit 4 (4%) at x = 0|within 3%'
}

@test "the page takes its figures and misses from the results, and keeps the tables of other parts" {
    # write RESULT...
    write() { printf '%s\n' "$@" | tr '|' '\t' | "$ROOT/tests/validation/write-page" . .; }
    write 'FAIL|full/big|drag|2|at most 1' 'ok|jobs/001-a|fine|1 / 1|' 'miss|jobs/002-b|slow|exit 3|'
    run -0 cat validation.md
    assert_line '| 002-b | slow | exit 3 |  | **no** |'
    refute_output --partial 001-a
    write 'ok|jobs/002-b|quick|1 / 1|' 'ok|grids/auto-a|Cd|1 (0.1% off)|x' 'ok|grids/auto-b|Cd|1 (-0.3% off)|x'
    run -0 cat validation.md
    assert_line '| big | drag | 2 | at most 1 | **no** |'
    assert_line '| auto-b | Cd | 1 (-0.3% off) | x | yes |'
    refute_output --regexp '002-b|auto-a'
    # shellcheck disable=SC2016 # for the inner shell
    run -0 bash -c 'source "$ROOT/tests/validation/trials.bash" && seq 20 -1 1 | spread'
    assert_output 'median 10.5, nine in ten 18, worst 20'
}

@test "a solver that fails, fails its checks and their controls" {
    mkdir broken
    printf '#!/bin/sh\nexit 4\n' >broken/gsis-solve
    chmod +x broken/gsis-solve
    GSIS_BIN=$PWD/broken ONLY=free-plates run -1 validate physics
    assert_line '0 passed, 2 failed, 0 skipped'
}

# bats test_tags=long
@test "a sample of the matrix converges with the defaults" {
    run -0 validate quick
    assert_line '9 passed, 0 failed, 0 skipped'
}

# bats test_tags=long
@test "a coarse quarter of the nozzle agrees with DSMC" {
    ONLY=coarse-nozzle run -0 validate space
    assert_line --regexp '^ok .* Ch: '
}

@test "a generated job depends only on its seed and its number" {
    export LIST=1 CONTROLS=no
    for ONLY in 'jobs/[0-9]' rarefied; do
        export ONLY
        few=$(SEED=a COUNT=13 validate jobs)
        SEED=a COUNT=26 run -0 validate jobs
        assert_equal "${#lines[@]}" 26
        assert_equal "$(head -n 13 <<<"$output")" "$few"
        SEED=b COUNT=13 run -0 validate jobs
        refute_output "$few"
    done
}

@test "the answer for thermal creep comes from a solver that meets the published tables" {
    for row in shakhov,0.1 shakhov,1 shakhov,10 bgk,1; do
        prandtl=1
        [[ $row == bgk* ]] || prandtl=$(calc '2 / 3')
        published=$(grep "^channel,$row," "$ROOT/share/reference/published/poiseuille.csv")
        rates=$("$ROOT/tests/validation/jobs/endless_channel.py" "${row#*,}" "$prandtl")
        assert_close "$(value G_P <<<"$rates")" "${published##*,}" 0.005
    done
}

@test "generated jobs fail on too many iterations, on a missing result and on a wrong answer" {
    # judge ROW...: of 50 jobs, the others of which are right
    judge() {
        # shellcheck disable=SC2016 # for the inner shell
        { printf '%b\n' "$@" && printf '0\t60\t5\n%.0s' {1..48}; } | bash -c '
            source "$ROOT/tests/validation/trials.bash"
            source "$ROOT/tests/validation/jobs/judge.bash"
            RESULTS=/dev/null judge_general 50' | cut -d ' ' -f 1 | xargs
    }
    assert_equal "$(judge '0\t9\t1' '3\t200\t80')" 'ok ok'
    assert_equal "$(judge '0\t61\t1' '3\t9\t1')" 'FAIL ok'
    assert_equal "$(judge '' '137\t\t')" 'FAIL ok'
    assert_equal "$(judge '0\t9\t1' '0\t61\t5.1')" 'ok FAIL'
}

@test "rarefied jobs fail on each of their limits, and a warning excuses all but a convex body" {
    # judge ROW...: of 50 jobs, of which 24 others are quick and 24 slow
    judge() {
        # shellcheck disable=SC2016 # for the inner shell
        { printf '%b\n' "$@" && printf '0\t8\t1\t0\tconvex\n0\t200\t5\t0\tbend\n%.0s' {1..24}; } | bash -c '
            source "$ROOT/tests/validation/trials.bash"
            source "$ROOT/tests/validation/jobs/judge.bash"
            RESULTS=/dev/null judge_rarefied 50' >said
        grep -v ^note said | cut -d ' ' -f 1 | xargs
    }
    assert_equal "$(judge '0\t20\t80\t1\tbend' '3\t200\t80\t0\tbend')" 'ok ok ok ok ok'
    grep -q 'warning: 1, of which 0 were right' said
    assert_equal "$(judge '0\t21\t5.1\t0\tbend' '0\t21\t1\t1\tconvex')" 'ok FAIL FAIL FAIL ok'
    grep -q 'warning: 1, of which 1 were right' said
    assert_equal "$(judge '0\t8\t1.1\t1\tconvex' '0\t9\t1\t0\tconvex')" 'ok ok ok FAIL FAIL'
    assert_equal "$(judge '' '137\t\t\t0\tconvex')" 'FAIL FAIL ok FAIL FAIL'
}

@test "a generated job leaves a folder that runs by hand, and misses when it is spoilt" {
    ONLY='jobs/[0-9]+-couette' COUNT=6 run -0 validate jobs
    assert_line --regexp '^ok +jobs/003-couette.*~spoilt .*must miss'
    assert_line '4 passed, 0 failed, 0 skipped'
    folders=(runs/jobs-1/003-*)
    mkdir copy
    cp "${folders[0]}"/{mesh.geo,case.ini,run.sh} copy
    run -1 grep -E '^\[(velocities|solver)\]' copy/case.ini
    run -0 copy/run.sh
}

# bats test_tags=long
@test "the first generated job of each family converges to its answer" {
    SEED=1 COUNT=6 ONLY='jobs/[0-9]' CONTROLS=no run -0 validate jobs
    assert_line '8 passed, 0 failed, 0 skipped'
}

@test "a sphere, a driven cavity and a vessel with a small port meet their collisionless answers" {
    SEED=1 COUNT=25 ONLY='rarefied-0(11|15|25)' run -0 validate jobs
    assert_line --regexp '^ok +jobs/rarefied-025-vessel-port.* flux in the vessel'
    assert_line '8 passed, 0 failed, 0 skipped'
}

# A loop between mirrors that starts at its answer, a cold intake, and a cup that traps a beam.
# bats test_tags=long
@test "generated jobs with walls that face each other meet their answers" {
    SEED=solstice CONTROLS=no ONLY='rarefied-(044|124|126)' run -0 validate jobs
    assert_equal "$(grep -cE '^ok +jobs/rarefied-[0-9]' <<<"$output")" 3
}

@test "a body with partly specular panels converges, though noise fills its shadow" {
    SEED=yule CONTROLS=no ONLY=rarefied-081 run validate jobs
    assert_line --regexp '^ok +jobs/rarefied-081-concave-winged'
}
