# The nozzle at the paper's size, on every core.

full_nozzle() {
    local ranks=${RANKS:-$(nproc)}
    solve "nozzle-full-kn$1" nozzle "reference.knudsen=$1" "--ranks=$ranks" || return
    at_least cells "$(info cells "$FLOW")" 335740
    at_most iterations "$(iterations)" 45
    at_most 'GiB over all ranks' "$(calc "$(info peak_memory "$FLOW") / 2 ^ 30")" 5
    nozzle_against_dsmc "$1" full
    totals_against_dsmc "nozzle-kn$1" inner outer lips
    note core-hours "$(rounded "$(calc "$ranks * $(info seconds "$FLOW") / 3600")" 3) on $ranks ranks"
}
trial nozzle-kn0.5276 full_nozzle 0.5276
trial nozzle-kn0.2638 full_nozzle 0.2638
