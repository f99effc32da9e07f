# Usage: awk -f sparta-cost.awk -v elements=N -v columns="Cp [Ch]" seconds log.sparta wall.dump
# Prints the CPU seconds of a SPARTA run's transient, and of the sampling that would bring the
# standard error on the worst of the first N wall elements to 1% of the peak. The variances are
# averaged over five neighbours, so that the noise of the estimate does not count against SPARTA.

FILENAME == ARGV[1] { cpu = $1 + $2; elapsed = $3 }

# The transient ends where the deck first resets the step; the sampling is the run that is dumped.
FILENAME == ARGV[2] {
    if ($1 == "global" && $2 == "nrho") density = $3
    if ($1 == "mixture") temperature = $NF
    if ($1 == "reset_timestep") settled = 1
    if ($1 == "dump" && $2 == "wall") dumping = 1
    if (/^Loop time of/ && !settled) transient += $4
    if (/^Loop time of/ && dumping && !sampled) sampled = $4
}

FILENAME == ARGV[3] {
    if (previous == "ITEM: TIMESTEP") { step = $1; in_rows = 0; batches += step > 0 }
    previous = $0
    if (in_rows && step > 0 && $1 != "ITEM:" && $1 <= elements) {
        add("Cp", $(NF - 3) - density * 1.380649e-23 * temperature)
        add("Ch", $NF)
    }
    if (/^ITEM: SURFS/) in_rows = 1
}

function add(column, x) { sum[column, $1] += x; squares[column, $1] += x * x }

# The variance of the mean on the worst element, over the square of the peak.
function worst(column,    i, j, n, mean, peak, variance, most) {
    for (i = 1; i <= elements; i++) {
        mean = sum[column, i] / batches
        if (mean * mean > peak) peak = mean * mean
        variance = n = 0
        for (j = i - 2; j <= i + 2; j++)
            if (j >= 1 && j <= elements) {
                variance += squares[column, j] / batches - (sum[column, j] / batches) ^ 2
                n++
            }
        if (variance / n > most) most = variance / n
    }
    return most / (batches - 1) / peak
}

END {
    if (batches < 2 || !sampled) exit 1
    for (k = split(columns, names, " "); k > 0; k--)
        if (worst(names[k]) > noise) noise = worst(names[k])
    printf "%.1f %.1f\n", transient * cpu / elapsed, sampled * noise / 1e-4 * cpu / elapsed
}
