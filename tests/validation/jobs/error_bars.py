"""What the solver's stated errors of its totals make of a job's figures."""

from job import Figures, Flow, Job

NUDGE = 1e-4


def slopes(job: Job, flows: list[Flow], figures: Figures) -> dict[str, list[float]]:
    """How far each figure's found / right moves for a total's whole error, for each total read."""
    moves: dict[str, list[float]] = {name: [] for name in figures}
    for flow in flows:
        # The right answers are for the far field where it is.
        errors = {
            (row["boundary"], row["quantity"]): float(row["error"]) - float(row["domain"])
            for row in flow.table("accuracy", "--causes")
        }
        for boundary, column in sorted(flow.read):
            value = flow.totals[boundary][column]
            flow.totals[boundary][column] = repr(float(value) + NUDGE * errors[boundary, column])
            for name, (found, right) in job.figures(flows).items():
                moves[name].append((found / right - figures[name][0] / figures[name][1]) / NUDGE)
            flow.totals[boundary][column] = value
    return moves


def stated_errors(job: Job, flows: list[Flow], figures: Figures) -> dict[str, float]:
    """In per cent, for the figures that are made of totals alone."""
    if not all(right for _, right in figures.values()):
        return {}
    for flow in flows:
        flow.field_factor += NUDGE
    nudged = job.figures(flows)
    for flow in flows:
        flow.field_factor = 1
    moves = slopes(job, flows, figures)
    return {
        name: 100 * sum(abs(move) for move in moves[name])
        for name in figures
        if nudged[name] == figures[name] and any(moves[name])
    }
