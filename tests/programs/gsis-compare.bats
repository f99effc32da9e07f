#!/usr/bin/env bats
# Matching and verdicts, on tables whose answers can be worked out by hand.

load ../support/helpers

setup() {
    common_setup
    printf '%s\n' x,Cp 0,1 1,2 2,-4 >reference.csv
}

# result ROW...: a result with the reference's columns.
result() {
    printf '%s\n' x,Cp "$@" >result.csv
}

@test "a percentage is of the reference's largest magnitude, and a bare number is absolute" {
    result 0,1.07 1,2 2,-4
    run -0 gsis-compare reference.csv result.csv --by x --check Cp:2%
    assert_line --partial 'worst 0.07 (1.75%) at x = 0'
    assert_line --partial 'RMS 0.04041'
    run -1 gsis-compare reference.csv result.csv --by x --check Cp:1.7%
    run -0 gsis-compare reference.csv result.csv --by x --check Cp:0.07
    run -1 gsis-compare reference.csv result.csv --by x --check Cp:0.069
}

@test "three standard errors are added, row by row" {
    printf '%s\n' x,Cp,Cp_err 0,1,0.1 1,2,0 >noisy.csv
    result 0,1.3 1,2
    run -0 gsis-compare noisy.csv result.csv --check Cp:1%
    result 0,1.33 1,2
    run -1 gsis-compare noisy.csv result.csv --check Cp:1%
    result 0,1.3 1,2.1
    run -1 gsis-compare noisy.csv result.csv --check Cp:1%
    assert_line --partial 'furthest past its limit 0.1 (5%) at x = 1'
}

@test "the result is sorted and interpolated, and may come from standard input" {
    result 3,-10 -1,0 1.5,-1 0.5,1.5 1,2
    run -0 gsis-compare reference.csv --check Cp:1e-12 <result.csv
    assert_line 'pass Cp: 3 of 3 within 1e-12'
}

@test "rows with one key, to round-off, are averaged by area" {
    printf '%s\n' x,area,Cp 0,3,0 1e-15,1,4 1,1,1 1.00000001,1,3 2,1,-4 >result.csv
    run -0 gsis-compare reference.csv result.csv --by x --check Cp:1e-12
    run -0 gsis-compare result.csv reference.csv --by x --check Cp:1e-12
}

@test "a first column that is to be checked is not taken for the key" {
    printf '%s\n' Cp,x 2,0 1,1 >swapped.csv
    run -2 gsis-compare swapped.csv reference.csv --check Cp:1%
    assert_output --partial 'Cp would be checked against itself'
    run -1 gsis-compare swapped.csv reference.csv --check Cp:1% --by x
}

@test "keys that span many decades stay apart" {
    printf '%s\n' x,Cp 1e-4,1 2e-4,3 1e5,2 >wide.csv
    result 1e-4,3 2e-4,1 1e5,2
    run -1 gsis-compare wide.csv result.csv --check Cp:1%
}

@test "points outside the result are counted, and a comparison of nothing fails" {
    result 0.5,1.5 1.5,2.5
    run -0 gsis-compare reference.csv result.csv --check Cp:1%
    assert_line --partial "left out: 2 outside the result's range"
    result 5,1 6,1
    run -1 gsis-compare reference.csv result.csv --check Cp:1%
    assert_line 'FAIL Cp: nothing to compare'
    run -1 gsis-compare reference.csv reference.csv --check Cp:1% --range 7:8
}

@test "a result that reaches under a tenth of the rows fails, and under nine tenths warns" {
    { echo x,Cp && seq -f %g,1 100; } >long.csv
    result 1,1 9,1
    run -1 gsis-compare long.csv result.csv --check Cp:1% --tap
    assert_line --partial 'not ok 1 - Cp: only 9 of 100 rows in reach'
    run -0 gsis-compare long.csv result.csv --check Cp:1% --range :9
    result 1,1 10,1
    run -0 gsis-compare long.csv result.csv --check Cp:1%
    assert_output --partial "reaches only 10 of the reference's 100 rows"
    result 1,1 90,1
    run -0 gsis-compare long.csv result.csv --check Cp:1%
    refute_output --partial warning
    result 0,1 0.1,1
    run -1 gsis-compare long.csv result.csv --check Cp:1%
    assert_output --partial 'are its lengths in mm?'
}

@test "a pass that rests on the reference's noise says so" {
    printf '%s\n' x,Cp,Cp_err 0,1.5,0.2 1,2,0.2 >noisy.csv
    run -0 gsis-compare noisy.csv reference.csv --check Cp:1%
    assert_output --partial 'noise allows far more than 1%'
    run -0 gsis-compare noisy.csv reference.csv --check Cp:20%
    refute_output --partial warning
}

@test "a gap in the reference is counted, and one in the result fails" {
    result 0,1 1,NaN 2,-4
    run -1 gsis-compare reference.csv result.csv --check Cp:100%
    assert_output --partial 'a missing value at x = 1'
    run -0 gsis-compare result.csv reference.csv --check Cp:1%
    assert_output --partial '1 with no value in the reference'
}

@test "ranges add up, and the largest magnitude is that of the rows kept" {
    result 0,1 1,2.06 2,-4
    run -0 gsis-compare reference.csv result.csv --check Cp:0 --range :0.5 --range 1.5:2
    assert_line 'pass Cp: 2 of 2 within 0'
    run -0 gsis-compare reference.csv result.csv --check Cp:2%
    run -1 gsis-compare reference.csv result.csv --check Cp:2% --range -1:1
    run -0 gsis-compare reference.csv result.csv --check Cp:0 --range 0:2 --range Cp=0:1.5
    assert_line 'pass Cp: 1 of 1 within 0'
}

@test "text keys match by name, even boundaries that are numbers" {
    printf '%s\n' boundary,Cd 2,5 7,1 >named.csv
    printf '%s\n' boundary,Cd 7,1 1,4 3,6 >result.csv
    run -0 gsis-compare named.csv result.csv --check Cd:0
    assert_line --partial '1 that the result does not name: boundary = 2'
    printf '%s\n' key,value cells,12 >named.csv
    printf '%s\n' key,value dimension,2 converged,yes cells,13 >result.csv
    run -1 gsis-compare named.csv result.csv --check value:0.5
    assert_line --partial '13 against 12'
}

@test "formulas follow the rules of arithmetic and carry errors along" {
    printf '%s\n' 'x,a b,a b_err,c,c_err' 0,3,0.3,4,0.4 >raw.csv
    printf '%s\n' x,f 0,0 >result.csv
    formula() {
        gsis-compare raw.csv result.csv --map "f=$1" --check f:0 --format csv 2>/dev/null | value "$2"
    }
    assert_equal "$(formula '1 + a b*c/2 - -c^2' f_ref)" 23
    assert_equal "$(formula '(1.0-100+2e1)*abs(-1)+sqrt(c)' f_ref)" -77
    assert_equal "$(formula 'hypot(a b, c)' f_ref)" 5
    assert_close "$(formula '2*(a b+c)' f_limit)" 3 1e-6
    run -2 gsis-compare raw.csv result.csv --map 'f=2*d' --check f:0
    assert_output --partial '"d" is no column of raw.csv'
    run -2 gsis-compare raw.csv result.csv --map 'f=(c' --check f:0
    assert_output --partial 'closing bracket'
}

@test "a formula rescales the reference, not a result that has the column already" {
    printf '%s\n' x,Cp 0,1 1000,2 2000,-4 >millimetres.csv
    run -0 gsis-compare millimetres.csv reference.csv --map x=x/1000 --check Cp:0
    assert_line 'pass Cp: 3 of 3 within 0'
}

@test "scattered points match by position, and through a mirror with the right sign" {
    # field FIRST-Y LAST-Y OFFSET
    field() {
        awk -v low="$1" -v high="$2" -v d="$3" 'BEGIN { print "x,y,T,uy"
            for (x = d; x <= 6; x++) for (y = low; y <= high; y++)
                print x "," y "," 9 + x + 2 * (y < 0 ? -y : y) "," 3 * y }'
    }
    field -4.3 4.7 0.4 >whole.csv
    field 0 5 0 >half.csv
    run -0 gsis-compare whole.csv half.csv --check T:1e-3 --check uy:1e-3 --mirror y
    assert_line 'pass uy: 60 of 60 within 1e-3'
    run -0 gsis-compare whole.csv <(sed 1s/uy/UY/ half.csv) --check uy:1e-3 --mirror y
    run -0 gsis-compare whole.csv half.csv --check T:1e-3 --range y=-9:-1 --range y=0:9
    assert_line --partial 'left out: 24 outside'
}

@test "the verdict as TAP, and the differences as CSV and HDF5" {
    result 0,1 1,2.5 2,-4
    run -1 gsis-compare reference.csv result.csv --check Cp:1 --check Cp:0.1 --tap -o diff.hdf
    assert_line --index 0 1..2
    assert_line --regexp '^ok 1 - Cp'
    assert_line --regexp '^not ok 2 - Cp'
    refute_line --regexp '^[^1on#]'
    assert_equal "$(gsis-probe table diff.hdf | value Cp_diff 1)" 0.5
    run -0 gsis-compare result.csv <(cat diff.hdf) --check Cp:0
    run -0 gsis-compare - result.csv --check Cp:0 <diff.hdf
}

@test "wrong usage exits 2 and keeps the old output" {
    echo old >out.txt
    while IFS='|' read -r words message; do
        read -ra arguments <<<"$words"
        run -2 gsis-compare reference.csv "${arguments[@]}" -o out.txt </dev/null
        assert_output --partial "$message"
    done <<'END'
reference.csv|--check
reference.csv --check Cp|COLUMN:TOLERANCE
reference.csv --check Cp:-1|COLUMN:TOLERANCE
reference.csv --check Ch:1|no column "Ch"; it has x, Cp
reference.csv --check Cp:1 --by s|no column "s"
reference.csv --check Cp:1 --by position|--map y=0
reference.csv --check Cp:1 --range 2:1|the lower first
reference.csv --check Cp:1 --plot a.pdf|.svg or .png
reference.csv --check Cp:1 --boundary wall|needs a solution
out.txt --check Cp:1|would destroy the input
absent.csv --check Cp:1|absent.csv
--check Cp:1|standard input is empty
END
    assert_equal "$(cat out.txt)" old
}

@test "a full disk is an error, not a verdict" {
    run -4 bash -c 'gsis-compare reference.csv reference.csv --check Cp:0 >/dev/full'
    assert_output --partial 'No space left'
}

@test "names stay text in a picture" {
    # shellcheck disable=SC2016 # none of it may be expanded
    local name='`>a`'\''";system(">b");@x %s%n <&> \101_{1}'
    printf 'boundary,Cd\n"%s",1\nx%s,2\n' "${name//\"/\"\"}" "$(printf '壁%.0s' {1..30})" >named.csv
    run -0 gsis-compare named.csv named.csv --check Cd:0 --title "$name" --label "$name" \
        --plot "|touch c'.svg"
    run -0 /usr/bin/python3 -c 'import sys, xml.etree.ElementTree as E
print(list(E.parse(sys.argv[1]).getroot().itertext()).count(sys.argv[2]))' "|touch c'.svg" "$name"
    assert_at_least "$output" 3
    assert [ ! -e a ]
    assert [ ! -e b ]
}

@test "without gnuplot, --plot says what to install and keeps the old picture" {
    echo old >a.svg
    run -4 env PATH="$GSIS_BIN" gsis-compare reference.csv reference.csv --check Cp:0 --plot a.svg
    assert_output --partial gnuplot-nox
    assert_equal "$(cat a.svg)" old
}
