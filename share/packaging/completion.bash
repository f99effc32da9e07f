# Bash completion for the GSIS programs. Options and tables are read from each program's --help.

_gsis_keys='gas.name= gas.model= reference.knudsen= reference.delta= reference.mach=
    reference.temperature= reference.pressure= reference.length= velocities.rule= velocities.points=
    velocities.refine= solver.method= solver.tolerance= solver.max_iterations= solver.precision=
    solver.storage= solver.synthetic= solver.mesh_parts= domain.geometry= boundary.'

_gsis() {
    local program=$1 word=$2 previous=$3 choices=''
    case ${program##*/}:$previous:$word in
    *:--dim:*) choices='2 3' ;;
    *:--format:*) choices='csv hdf5 vtu' ;;
    vgrid:--set:* | gsis-solve:--set:* | gsis-run:--set:*)
        choices=$_gsis_keys
        compopt -o nospace 2>/dev/null || true
        ;;
    *:*:-*) choices=$("$program" --help | grep -oE '^ +(-., )?--[a-z-]+' | grep -oE -- '--.*') ;;
    gsis-probe:*)
        if ((COMP_CWORD == 1)); then
            choices=$("$program" --help | sed -n '/^WHAT/,/^$/s/^  \([a-z]\+\).*/\1/p')
        fi
        ;;
    esac
    mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$word")
}

# With nothing to offer, bash completes file names.
complete -o default -F _gsis mesh2gsis vgrid gsis-solve gsis-probe gsis-compare gsis-run
