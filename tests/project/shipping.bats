#!/usr/bin/env bats
# bats file_tags=slow

load ../support/helpers

# A folder that another user may enter, which the test's own is not.
setup() {
    OPEN=$(mktemp -d)
    chmod 1777 "$OPEN"
    cd "$OPEN" || return
}

teardown() {
    rm -rf "$OPEN"
}

# solves_annulus_as_a_user PREFIX: with nothing but what is installed there.
solves_annulus_as_a_user() {
    local -a user=()
    ((EUID)) || user=(setpriv --reuid 65534 --regid 65534 --clear-groups)
    # shellcheck disable=SC2016 # the inner shell expands it
    "${user[@]}" env -i HOME="$OPEN" TMPDIR="$OPEN" PATH="$1/bin:/usr/bin:/bin" bash -ec '
        cp -r "$0/share/gsis/cases/annulus" mine
        make -C mine -I "$0/include" gsis.totals.csv RANKS=2 \
            MESH_FLAGS="--set around=24 --set radial=16" SET=velocities.refine=0.4' "$1"
    assert_close "$(value Q_out outer <mine/gsis.totals.csv)" 0.3133 1e-3
    run ! grep -rlF "$ROOT/" "$1/bin"
}

fake_apt() {
    mkdir fake
    printf '#!/bin/sh\ncase "$*" in *%s) exit 1 ;; esac\necho installed\n' "$1" >fake/dpkg-query
    printf '#!/bin/sh\necho "$*" >>"%s"\n' "$OPEN/asked" >fake/apt-get
    printf '#!/bin/sh\nexec "$@"\n' >fake/sudo
    chmod +x fake/*
    PATH=$OPEN/fake:$PATH
}

@test "installed from a clone, it solves the annulus with the clone gone" {
    git -C "$ROOT" rev-parse HEAD || skip 'not a git checkout'
    git clone --quiet "file://$ROOT" clone
    make_as_built clone install PREFIX="$OPEN/opt"
    rm -rf clone
    solves_annulus_as_a_user "$OPEN/opt"
}

# Leaves the package in the file's folder, and no source behind.
make_package() {
    ! compgen -G "$BATS_FILE_TMPDIR/gsis_*.deb" || return 0
    copy_project source
    make_as_built source deb
    mv source/build/gsis_*.deb "$BATS_FILE_TMPDIR"
    rm -rf source
}

# dpkg_in FOLDER ARGUMENT...: as on this system, with its packages, but with the files under FOLDER.
dpkg_in() {
    local records=$1/var/lib/dpkg
    if [[ ! -d $records ]]; then
        mkdir -p "$records"/{info,updates}
        cp /var/lib/dpkg/info/format "$records/info"
        awk -v RS= -v ORS='\n\n' '!/^Package: gsis\n/' /var/lib/dpkg/status >"$records/status"
    fi
    PATH=$PATH:/usr/sbin:/sbin dpkg --root="$PWD/$1" --log=/dev/null --force-not-root \
        --path-include='*' "${@:2}" 2> >(grep -v 'files list file' >&2)
}

@test "the Debian package names its libraries, installs, solves the annulus and is removed" {
    command -v dpkg-deb || skip 'not a Debian system'
    make_package
    run -0 dpkg-deb --field "$BATS_FILE_TMPDIR"/gsis_*.deb Depends
    assert_output --regexp 'libgmsh.*libpetsc.*openmpi-bin'
    assert_output --partial libcgns
    dpkg_in root --install "$BATS_FILE_TMPDIR"/gsis_*.deb
    assert grep -q 'chosen no licence' root/usr/share/doc/gsis/copyright
    solves_annulus_as_a_user "$OPEN/root/usr"
    for page in gsis-case mesh2gsis vgrid gsis-probe gsis-compare gsis-solve; do
        run -0 man -M "$OPEN/root/usr/share/man" "$page"
        assert_output --partial "$page"
    done
    dpkg_in root --purge gsis
    assert [ ! -e root/usr ]
}

@test "lintian finds no error in the Debian package" {
    command -v lintian || skip 'lintian is not installed'
    make_package
    lintian --fail-on error "$BATS_FILE_TMPDIR"/gsis_*.deb
}

# The build with such a PETSc is: make PETSC=petsc64
@test "every call of PETSc suits 64-bit indices too" {
    local -a flags files
    read -ra flags < <(pkg-config --cflags hdf5-openmpi ompi-c petsc) || skip 'other libraries'
    flags+=(-std=c11 -D_GNU_SOURCE -I"$ROOT" -I"$ROOT/share" -fsyntax-only
        -DPETSC_USE_64BIT_INDICES -Werror=incompatible-pointer-types)
    mapfile -t files < <(grep -rlE --include='*.c' '<petsc|\bPetsc' "$ROOT/gsis-solve")
    cc "${flags[@]}" "${files[@]}"
    run ! cc "${flags[@]}" -x c - <<<$'#include <petscsys.h>\nint index32; PetscInt *p = &index32;'
}

@test "uninstall removes what install put under DESTDIR, and nothing else" {
    copy_project source
    mkdir -p 'my stage/usr/bin'
    touch 'my stage/usr/bin/other'
    make_as_built source install DESTDIR="$OPEN/my stage" PREFIX=/usr
    assert [ -f 'my stage/usr/include/gsis.mk' ]
    assert [ -f 'my stage/usr/share/bash-completion/completions/vgrid' ]
    assert [ -f 'my stage/usr/share/doc/gsis/tutorial.md' ]
    assert_links_lead_to_files 'my stage/usr/share/doc/gsis'/*.md
    make_as_built source uninstall DESTDIR="$OPEN/my stage" PREFIX=/usr
    assert_equal "$(find 'my stage' ! -type d)" 'my stage/usr/bin/other'
}

@test "the source archive holds every file of the repository" {
    git -C "$ROOT" rev-parse HEAD || skip 'not a git checkout'
    copy_project source
    while read -r file; do
        assert [ -f "source/$file" ]
    done < <(git -C "$ROOT" ls-files)
}

@test "a missing package is installed, with a message, before pkg-config or the compiler is asked" {
    copy_project source
    fake_apt libmetis-dev
    printf '#!/bin/sh\ngrep -q "install libmetis-dev$" "%s" && echo -DFOUND\n' "$OPEN/asked" >fake/pkg-config
    printf '#!/bin/sh\n[ -f "%s" ] || echo "cc: too early" >&2\n' "$OPEN/asked" >fake/cc
    chmod +x fake/pkg-config fake/cc
    run -0 make -C source --dry-run BUILD=build CC=cc
    refute_output --partial 'too early'
    assert_output --partial kernels/transport
    assert_output --regexp 'Installing missing packages.*: libmetis-dev'
    assert_output --partial -DFOUND
}

@test "nothing is installed when nothing is missing, or when the user says no" {
    fake_apt bats
    "$ROOT/share/packaging/need-packages" build
    INSTALL_PACKAGES=no "$ROOT/share/packaging/need-packages" test
    assert [ ! -e asked ]
}

completions() {
    local COMP_CWORD=$(($# - 1)) COMPREPLY
    # shellcheck source=share/packaging/completion.bash
    source "$ROOT/share/packaging/completion.bash"
    _gsis "$1" "${*: -1}" "${*: -2:1}"
    echo "${COMPREPLY[*]}"
}

@test "bash completes options, tables and case keys, and leaves files to itself" {
    assert_equal "$(completions gsis-solve --check)" --checkpoint
    assert_equal "$(completions mesh2gsis --sc)" --scale
    assert_equal "$(completions gsis-probe su)" surface
    assert_equal "$(completions vgrid a.ini --set reference.kn)" reference.knudsen=
    assert_equal "$(completions gsis-probe surface su)" ''
}
