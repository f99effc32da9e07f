#!/usr/bin/env bats
# Tables as people save them, and SPARTA's dumps.

load ../support/helpers

setup() {
    common_setup
    printf '%s\n' x,T_w 0.001,1250.5 0.002,-0.25 >clean.csv
}

# reads FORMAT: the file that printf makes of it holds what clean.csv does.
reads() {
    # shellcheck disable=SC2059 # the format is the file
    printf "$1" >given
    run -0 gsis-compare given clean.csv --by x --check T_w:1e-9
    assert_line 'pass T_w: 2 of 2 within 1e-9'
}

# refuses FORMAT MESSAGE
refuses() {
    # shellcheck disable=SC2059 # the format is the file
    printf "$1" >given
    run -2 gsis-compare given clean.csv --by x --check T_w:1e-9
    assert_output --partial "$2"
}

@test "delimiters, decimal marks, titles, comments and blank rows" {
    reads '\xef\xbb\xbfx,T_w\r\n0.001,1250.5\r\n0.002,-0.25'
    reads 'sep=;\nx;T_w\n0,001;1250,5\n;\n0,002;-0,25\n'
    reads 'x;T_w\n0,001;1.250,5\n0,002;-0,25\n'
    reads '"x","T_w"\n"0,001","1250,5"\n"0,002","-0,25"\n'
    reads 'x,T_w\n0.001,"1,250.5"\n0.002,-0.25\n'
    reads 'Wall, hot\nRun 3,\n\nx,T_w,\n0.001,1250.5,\n,,\n0.002,-0.25,\n'
    reads 'X\tT W\tnote\n1.0D-3\t1250.5\ta b\n2E-3\t\xe2\x88\x920.25\t\n'
    reads '  x     T_w\n 0.001  1250.5 # hot\n%% cold\n 0.002  -0.25\n'
    reads '# from numpy\n# x T_w\n0.001 1250.5\n0.002 -0.25\n'
    reads ',x,T_w\n0,0.001,1250.5\n,x,T_w\n1,0.002,-0.25\n'
    reads 'x , T_w , a\n0.001 , 1250.5 , 1\n0.002 , -0.25 , 1\n'
    reads '| x | T_w |\n|---|--:|\n| 0.001 | 1250.5 |\n| 0.002 | -0.25 |\n'
    reads 'x     T_w\n===== ======\n0.001 1250.5\n0.002 -0.25\n'
    reads 'x,T_w,note\n0.001,1250.5,"two\n""lines"""\n0.002,-0.25,5" pipe\n'
}

@test "units in the header or below it" {
    reads 'x [mm],T_w (K)\n1,1250.5\n2,-0.25\n'
    reads 'x;T_w\nmm;\xb0C\n1;977,35\n2;-273,4\n'
    reads 'x [mm]  T_w (K)\n1 1250.5\n2 -0.25\n'
    reads '"x\n[mm]",T_w\n1,1250.5\n2,-0.25\n'
    reads 'x T_w\n# mm K\n1 1250.5\n2 -0.25\n'
    reads '# a title\n# x T_w\n# [mm] [K]\n1 1250.5\n2 -0.25\n'
}

@test "a standard error has the unit of its column" {
    printf '%s\n' 'x,p [mbar],p_err' 1,1,0.1 >given
    run -0 gsis-compare given given --check p:0 -o diff.csv
    assert_close "$(value p_limit <diff.csv)" 30 1e-9
}

@test "a doubtful thousand and a column lost to its unit earn a warning" {
    printf '%s\n' 'x;T_w' '1;1.250' '2;980' >given
    run -0 gsis-compare given given --check T_w:0
    assert_output --partial 'given:2: the point in a number here is taken for a decimal mark'
    printf '%s\n' 'x;y;z [yd];T_w' '0.5;0;1;1.250' >given
    run -0 gsis-compare given given --check T_w:0
    assert_output --partial 'the unit of "z [yd]" is not known'
    refute_output --partial 'decimal mark'
}

@test "Tecplot point data, UTF-16 and gzip" {
    reads 'TITLE = "a"\nVARIABLES = "x",\n"T_w"\nZONE T="F=BLOCK", I=1, F=POINT\n0.001 1250.5\nZONE\n0.002, -0.25\n'
    reads 'VARIABLES = x T_w\n0.001 1250.5 # T=hot\n0.002 -0.25\n'
    iconv -t UTF-16 clean.csv | gzip >packed
    run -0 gsis-compare packed clean.csv --check T_w:0
}

@test "Tecplot blocks, wrapped points, cell-centred values and elements" {
    local head='VARIABLES = "x" "T_w"\nZONE T="a"'
    reads "$head, I=2, F=BLOCK\n0.001 0.002\n1250.5 -0.25\n"
    reads "$head\nI=2, J=1, ZONETYPE=Ordered\nDT=(SINGLE SINGLE)\n0.001 0.002 1250.5\n-0.25\n"
    reads "$head I=2 F=POINT\n0.001\n1250.5 0.002 -0.25\nGEOMETRY X=0, T=LINE\n1\n0 0\n"
    reads "$head I=3 J=2 F=BLOCK VARLOCATION=([2]=CELLCENTERED)\n5e-4 15e-4 25e-4 5e-4 15e-4 25e-4\n1250.5 -0.25\n"
    reads "$head N=4 E=2 F=FEBLOCK ET=QUADRILATERAL\nVARLOCATION=(NODAL,CELLCENTERED)\n2*0 2*0.003\n1250.5 -0.25\n1 2 3 3\n2 3 4 4\n"
    reads "$head Nodes=2 Elements=1 DATAPACKING=POINT ZONETYPE=FELINESEG\n0.001 1250.5\n0.002 -0.25\n1 2\n"
    refuses "$head F=BLOCK\n1 2\n3 4\n" 'given:2: a Tecplot zone in blocks needs its size'
    refuses "$head I=3 F=BLOCK\n1 2 3\n4 5\n" 'given:2: this Tecplot zone announces 6 numbers, and has 5'
    refuses "$head\n1 2\n3\n" 'given:4: this row does not have a value for each'
    refuses "$head I=2 VARSHARELIST=([1]=1)\n1 2\n" 'shares or omits data'
    refuses "$head N=2 E=1 ET=LINESEG VARLOCATION=([2]=CELLCENTERED)\n0 1 5 1 3\n" 'uses node 3, of 2'
    refuses '#!TDV112\1\0\0\0' 'binary Tecplot file'
}

@test "--columns names a table with no header, or replaces its header" {
    # named NAMES FORMAT
    named() {
        # shellcheck disable=SC2059 # the format is the file
        printf "$2" >given
        run -0 gsis-compare given clean.csv --by x --check T_w:1e-9 --columns "$1"
        assert_line 'pass T_w: 2 of 2 within 1e-9'
        refute_output --partial warning
    }
    named x,T_w '0.001, 1250.5\n0.002, -0.25\n'
    named x,T_w '0,001; 1250,5\n0,002; -0,25\n'
    named x,T_w '0.001,1250.5,\n0.002,-0.25,\n'
    named 'x [mm],-,T_w' '# 2 points\n1 \t7 \t1250.5\n2 \t7 \t-0.25\n'
    named -,-,x,T_w 'a,,b,\nX,Y,X,Y\n1,1,0.001,1250.5\n2,2,0.002,-0.25\n3,3,,\n'
    named x,T_w 'VARIABLES = a b\n0.001 1250.5\n0.002 -0.25\n'
    printf '%s\n' '0.001 7 1250.5' '0.002 7 -0.25' >bare
    run -2 gsis-compare clean.csv bare --check T_w:0
    assert_output --partial 'name its 3 columns with --result-columns'
    run -0 gsis-compare clean.csv bare --check T_w:0 --result-columns x,-,T_w
    run -2 gsis-compare bare clean.csv --check T_w:0 --columns x,T_w
    assert_output --partial 'has 3 columns, and 2 are named'
}

@test "OpenFOAM's samples and WebPlotDigitizer's data sets are read as they are" {
    printf '%s\n' x,T,p 0,300,1 1,310,1 >result.csv
    printf '0.1 \t1 \t301\n0.9 \t1 \t309\n' | tee line_p_T.xy >line_p_rgh_T.xy
    run -0 gsis-compare line_p_T.xy result.csv --by x --check T:1e-9 --check p:0
    run -2 gsis-compare line_p_rgh_T.xy result.csv --by x --check T:1e-9
    assert_output --partial 'with --columns'
    printf '%s\n' T,,p, X,Y,X,Y 0.1,301,0.2,1 0.5,305,0.6,1 0.9,309,, >sets.csv
    run -0 gsis-compare sets.csv result.csv --check T:1e-9 --check p:0
    assert_line 'pass T: 3 of 3 within 1e-9'
    assert_line 'pass p: 2 of 2 within 0'
    printf '%s\n' x,y,z,p 0,1,0,5 1,1,0,6 2,1,0,7 >wall.csv
    for header in '# p  FACE_DATA 2\n#  x  y  z  p' '# face_x face_y face_z p'; do
        printf '%b\n' "$header" '0.5 1 0.5 5.5' '1.5 1 0.5 6.5' >p.raw
        run -0 gsis-compare p.raw wall.csv --check p:0.1%
        assert_line 'pass p: 2 of 2 within 0.1%'
        assert_output --partial 'taken for the same plane'
    done
}

@test "what is ambiguous or broken is refused with its line" {
    refuses 'x;T_w\n1;1,250\n' 'given:2: the comma in a number here is ambiguous'
    refuses 'x;T_w\n0,5;1\n1;1.250\n' 'one on line 3 a point'
    refuses 'x,T_w\n0.001,1250.5\n0.002\n' 'given:3: this row has 1 cell'
    refuses 'x,T_w\n0.001,1250.5\n0,002,-0,25\n' 'given:3: this row has 4 cells'
    refuses 'x,T_w\n0.001,1250.5\n0.002,#DIV/0!\n' 'given:3: "#DIV/0!" in the column T_w'
    refuses 'x,T_w\n0.001,1\n0.002,2\nmean,1.5\n' 'given:4: "mean" in the column x'
    refuses 'x,T_w,T_w\n1,2,3\n' 'two columns called "T_w"'
    refuses 'x [inch],T_w\n1,2\n' 'it has x [inch], T_w'
    refuses '0.001,1250.5\n0.002,-0.25\n' 'needs a row of column names'
    refuses 'x,T_w,note\n0.001,1,"a\nb"\n#REF!,2,c\n0.002,2,c\n' 'given:4: "#REF!" in the column x'
}

@test "a case, a mesh and a file over the limit are named as such" {
    run -2 gsis-compare "$ROOT/tests/data/box.ini" clean.csv --check T_w:0
    assert_output --regexp 'is a case file.* gsis-solve come first'
    for mesh in data/rectangle.geo fuzz/seeds/square.msh fuzz/seeds/plane.su2; do
        run -2 gsis-compare clean.csv "$ROOT/tests/$mesh" --check T_w:0
        assert_output --regexp 'is a mesh file.* mesh2gsis'
    done
    truncate -s 5G huge
    run -2 gsis-compare huge clean.csv --check T_w:0
    assert_output --partial 'limit of 4 GiB'
}

# snapshot STEP KIND COLUMNS ROW...
snapshot() {
    printf 'ITEM: TIMESTEP\n%s\nITEM: NUMBER OF %s\n%s\n' "$1" "$2" $(($# - 3))
    printf 'ITEM: BOX BOUNDS %s\n-3 3\n0 3\n-0.5 0.5\nITEM: %s %s \n' "${SIDES-oo ro pp}" "$2" "$3"
    printf '%s \n' "${@:4}"
}

surface_dump() {
    local columns='id v1x v1y v2x v2y s_Tw f_a[1]'
    snapshot 0 SURFS "$columns" '1 -1 0 -1 2 300 0' '2 -1 2 5 2 300 0'
    snapshot 10 SURFS "$columns" '2 -1 2 5 2 300 7' '1 -1 0 -1 2 300 1'
    snapshot 20 SURFS "$columns" '1 -1 0 -1 2 300 2' '2 -1 2 5 2 300 7'
    snapshot 30 SURFS "$columns" '1 -1 0 -1 2 300 6' '2 -1 2 5 2 300 7'
}

@test "snapshots give a mean and a standard error, without the zeros of step 0" {
    surface_dump | gzip >wall.dump.gz
    printf '%s\n' theta_deg,p,nx,area 45,6,1,2 135,14,0,6 >wall.csv
    run -0 gsis-compare wall.dump.gz wall.csv --by theta_deg --map 'p=2*f_a[1]' \
        --check p:0 --check nx:0 --check area:0 -o diff.csv
    assert_line 'pass p: 2 of 2 within 0'
    assert_close "$(value p_limit 45 <diff.csv)" "$(calc '3 * 2 * sqrt(7 / 3)')" 1e-6
    assert_equal "$(value p_ref 45 <diff.csv)" 6
    run -0 gsis-compare wall.csv wall.dump.gz --map 'p=2*f_a[1]' --check p:1e-9
}

@test "the normal of a triangle points out of the gas" {
    snapshot 1 SURFS 'id v1x v1y v1z v2x v2y v2z v3x v3y v3z f_a' '1 0 0 0 3 0 0 0 3 0 5' >wall.dump
    printf '%s\n' x,nz,area 1,-1,4.5 >wall.csv
    run -0 gsis-compare wall.dump wall.csv --by x --check nz:0 --check area:0
}

@test "cells in the body, cells without particles and split cells are left out" {
    local columns='id xlo ylo xhi yhi vol f_a[1] f_a[2]'
    for step in 1 2; do
        snapshot "$step" CELLS "$columns" '1 0 0 1 1 0 0 0' '2 1 0 2 1 1 5 300' \
            "3 2 0 3 1 1 $((step - 1)) $((300 * step - 300))" '4 3 0 4 1 0.25 1 100' '4 3 0 4 1 0.75 1 500'
    done >field.dump
    printf '%s\n' x,T 1.5,300 3.5,400 >line.csv
    run -0 gsis-compare field.dump line.csv --by x --map 'T=f_a[2]' --check T:0 -o diff.csv
    assert_line --partial '1 cell had no particles'
    assert_line --regexp 'parts of split cells are left out.*: 2$'
    assert_equal "$(values x <diff.csv | xargs)" 1.5
    printf '%s\n' x,y,T 1.5,0.5,300 0.5,0.5,300 1.5,1.1,300 >points.csv
    run -0 gsis-compare points.csv field.dump --map 'T=f_a[2]' --check T:1e-9
    assert_line --partial 'left out: 2 outside'
}

@test "split cells are known with or without their ids" {
    printf '%s\n' x,y,T 0,0,300 1,0,300 2,0,300 3,0,300 >flow.csv
    snapshot 1 CELLS 'xc yc f_T' '0 0 300' '1 0 430' '1 0 300' '2 0 300' '3 0 300' >a.dump
    snapshot 1 CELLS 'split xc yc f_T' '0 0 0 300' '2 1 0 430' '0 2 0 300' '0 3 0 300' >b.dump
    for dump in a.dump b.dump; do
        run -0 gsis-compare "$dump" flow.csv --map T=f_T --check T:1%
        assert_line 'pass T: 3 of 3 within 1%'
    done
}

@test "what a variable holds before its average is complete is no sample" {
    printf '%s\n' x,T 0.5,300 >cold.csv
    # series COLUMNS FIRST-STEP VALUES...: a dump of one cell.
    series() {
        local columns=$1 step=$2
        for row in "${@:3}"; do
            snapshot $((step++)) CELLS "id xc yc $columns" "1 0.5 0.5 $row"
        done >field.dump
        run -1 gsis-compare field.dump cold.csv --by x --map T=v_T --check T:1%
        assert_output --partial '300 against 400, where 4 is allowed'
    }
    series v_T 0 0 400 400 400
    series v_T 0 -273 400 400 400
    series v_T 5 0 0 0 400
    series 'c_n v_one v_T' 5 '3 1 0' '3 1 400' '3 1 400'
    series 'v_rare v_T' 5 '0 400' '0 400' '1 400'
    assert_output --partial '3 snapshots'
}

@test "a 3D dump without z has no positions, but can be averaged along z" {
    snapshot 1 CELLS 'id xc yc f_a' '1 0 0 1' '2 1 0 1' '3 0 0 5' '4 1 0 5' >ids.dump
    snapshot 1 CELLS 'xc yc f_a' '0 0 1' '1 0 1' '0 0 5' '1 0 5' >bare.dump
    SIDES='rr rr rr' snapshot 1 CELLS 'id xc yc f_a' '1 0 0 3' '2 1 0 3' >layer.dump
    printf '%s\n' x,f_a 0,3 1,3 >mean.csv
    for dump in ids.dump bare.dump layer.dump; do
        run -2 gsis-compare "$dump" "$dump" --check f_a:1%
        assert_output --partial 'has no zc'
        run -0 gsis-compare "$dump" mean.csv --check f_a:0 --by x
    done
    snapshot 1 SURFS 'id v1x v1y v2x v2y v3x v3y f_a' '1 0 0 3 0 0 3 5' >wall.dump
    run -2 gsis-compare wall.dump wall.dump --check f_a:1%
    assert_output --partial 'has no v1z'
}

@test "an axisymmetric dump keeps its own areas, or gains those of its rings" {
    printf '%s\n' x,f_a 0,4 >mean.csv
    snapshot 1 SURFS 'id v1x v1y v2x v2y area f_a' '1 0 0 0 1 3.14 1' '2 0 1 0 2 9.42 5' >own.dump
    SIDES='oo ao pp' snapshot 1 SURFS 'id v1x v1y v2x v2y f_a' '1 0 0 0 1 1' '2 0 1 0 2 5' >rings.dump
    SIDES='oo ao pp' snapshot 1 CELLS 'id xc yc f_a' '1 0 0.5 1' '2 0 1.5 5' >cells.dump
    for dump in own.dump rings.dump cells.dump; do
        run -0 gsis-compare "$dump" mean.csv --by x --check f_a:1e-9
    done
}

@test "binary and cgs dumps are named for what they are" {
    /usr/bin/python3 -c 'import struct, sys
sys.stdout.buffer.write(struct.pack("2q6i6d3id", 9, 1, 1, 1, 2, 2, 0, 0, 0, 1, 0, 1, -.5, .5, 1, 1, 1, 3))' >a.bin
    run -2 gsis-compare a.bin clean.csv --check T_w:0
    assert_output --partial 'a.bin is a binary SPARTA dump'
    snapshot 1 SURFS 'id v1x v1y v2x v2y area f_p' '1 0 50 100 50 100 20' '2 100 50 200 50 100 30' >cgs.dump
    printf '%s\n' x,y,p,area 0.5,0.5,2,1 1.5,0.5,3,1 >wall.csv
    run -1 gsis-compare cgs.dump wall.csv --map p=f_p/10 --check p:1%
    assert_output --regexp '"units cgs".* --cgs'
    run -0 gsis-compare cgs.dump wall.csv --map p=f_p/10 --check p:1% --check area:0 --cgs
    refute_output --partial warning
}

@test "a dump that is cut short is refused, unless it ends with a whole snapshot" {
    surface_dump >whole.dump
    local size cut
    size=$(wc -c <whole.dump)
    for cut in 3 8 20 21 40 70 100 130; do
        head -c $((size - cut)) whole.dump >cut.dump
        run -2 gsis-compare cut.dump whole.dump --check s_Tw:0
        assert_output --regexp 'cut.dump:[0-9]+: '
    done
    head -n 33 whole.dump >cut.dump
    run -0 gsis-compare cut.dump whole.dump --check s_Tw:0
    head -n 11 whole.dump >cut.dump
    run -2 gsis-compare cut.dump whole.dump --check s_Tw:0
    assert_output --partial 'all its averages are zero'
}

@test "SPARTA's own dump agrees with the table that was made from the same run" {
    local case=$ROOT/share/reference/dsmc/cylinder-adiabatic-kn0.1
    run -0 gsis-compare "$case/raw_surf.dump" "$case/surface.csv" --map 'p=f_mean[2]' \
        --map 'q=f_mean[5]' --map T_w=s_Tw --check p:0.01% --check q:0.2% --check T_w:0.01%
    assert_line 'pass p: 72 of 72 within 0.01%'
    run -1 gsis-compare "$case/raw_surf.dump" "$case/surface.csv" --map T_w=1.1*s_Tw --check T_w:3%
}
