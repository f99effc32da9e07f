#!/usr/bin/env bats
# A sample of `make validate`, and the means by which it judges.

load helpers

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

@test "a solver that fails, fails its checks and their controls" {
    mkdir broken
    printf '#!/bin/sh\nexit 4\n' >broken/gsis-solve
    chmod +x broken/gsis-solve
    GSIS_BIN=$PWD/broken ONLY=free-plates run -1 validate physics
    assert_line '0 passed, 2 failed, 0 skipped'
}

# bats test_tags=slow
@test "a sample of the matrix converges with the defaults" {
    run -0 validate quick
    assert_line '9 passed, 0 failed, 0 skipped'
}

# bats test_tags=slow
@test "a coarse quarter of the nozzle agrees with DSMC" {
    ONLY=coarse-nozzle run -0 validate space
    assert_line --regexp '^ok .* Ch: '
}
