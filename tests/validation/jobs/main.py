#!/usr/bin/env python3
"""Usage: main.py list SEED COUNT
       main.py run SEED NUMBER FOLDER [SETTING]...

Draws jobs as users bring them. A job depends only on the seed and its number.

`list` prints each job's name and, after a tab, a setting that makes it wrong.
`run` solves one in FOLDER, with the programs on the PATH and the settings on its first run. It
prints, with tabs between: the exit status, the iterations, the error in per cent, what was drawn,
and what was found. FINE, SET and RUN_SECONDS in the environment act on all runs.

A family is a module whose KINDS gives the weights of its functions from a Draw to a Job.
"""

import math
import os
import sys
from pathlib import Path

import conduction
import couette
import creep
import ducts
import shocks
import spheres
from draw import Draw
from job import Figures, Flow, Job, execute

FAMILIES = {
    "duct": ducts.KINDS,
    "creep": creep.KINDS,
    "couette": couette.KINDS,
    "conduction": conduction.KINDS,
    "sphere": spheres.KINDS,
    "shock": shocks.KINDS,
}
# Jobs take their families in this order, over and over.
TURNS = [*FAMILIES, "duct", "conduction", "duct", "creep", "couette", "conduction", "duct"]


def draw_job(seed: str, number: int) -> tuple[str, Job]:
    draw = Draw(f"{seed}/{number}")
    family = TURNS[(number - 1) % len(TURNS)]
    job = draw.weighted(FAMILIES[family])(draw)
    return f"{number:03}-{family}-{job.kind}-{job.runs[0].mesh.cells}", job


def error(figures: Figures) -> float:
    """The worst, in per cent. What is not a number is as wrong as can be."""
    errors = [
        100 * abs(found / right - 1) if right else math.nan for found, right in figures.values()
    ]
    return max(error if math.isfinite(error) else 1e99 for error in errors)


def run_job(job: Job, folder: Path, settings: list[str]) -> str:
    drawn = f"{job.runs[0].mesh}, {job.runs[0].state}, {job.drawn}"
    folders = [folder, folder / "twin"][: len(job.runs)]
    for run, place in zip(job.runs, folders):
        run.write(place, drawn, os.environ.get("SET", "").split() + settings * (place == folder))
    statuses = [execute(place) for place in folders]
    seconds = os.times().children_user + os.times().children_system
    status = next((status for status in statuses if status), 0)

    empty = [place for place in folders if not (place / "flow.hdf").exists()]
    if empty:
        log = (empty[0] / "log").read_text(errors="replace").splitlines()
        last = " ".join(log[-1:])[:200]
        return f"{status or 1}\t\t\t{drawn}\texit {status}, {seconds:.1f} s: {last}"

    flows = [Flow(place) for place in folders]
    figures = job.figures(flows)
    iterations = max(int(flow.info["iterations"]) for flow in flows)
    (folder / "figures.csv").write_text(
        "figure,found,right\n"
        + "".join(f"{name},{a:.9g},{b:.9g}\n" for name, (a, b) in figures.items())
    )
    name, (found, right) = max(figures.items(), key=lambda figure: error(dict([figure])))
    said = f"exit {status}, " if status else ""
    said += f"{iterations} iterations, {seconds:.1f} s, {name} {found:.4g} / {right:.4g}"
    said += f" = {found / right:.3f}" if right else ""
    return f"{status}\t{iterations}\t{error(figures):.4g}\t{flows[0].info['cells']} {drawn}\t{said}"


def main() -> None:
    match sys.argv[1:]:
        case ["list", seed, count] if count.isdigit():
            for k in range(1, int(count) + 1):
                name, job = draw_job(seed, k)
                print(name, job.spoiler, sep="\t")
        case ["run", seed, number, folder, *settings] if number.isdigit():
            print(run_job(draw_job(seed, int(number))[1], Path(folder).resolve(), settings))
        case _:
            sys.exit(__doc__)


if __name__ == "__main__":
    main()
