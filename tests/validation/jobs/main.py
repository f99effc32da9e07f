#!/usr/bin/env python3
"""Usage: main.py list SET SEED COUNT
       main.py run SET SEED NUMBER FOLDER [SETTING]...

Draws jobs as users bring them. A job depends only on its set, the seed and its number. The set
`general` has all Knudsen numbers, `rarefied` has nearly collisionless flows, and `coarse` has both
on too few cells. `refined` gives such jobs to gsis-run. `pumped` has walls that stick, pump and
outgas.

`list` prints each job's name and, after a tab, a setting that makes it wrong.
`run` solves one in FOLDER, with the programs on the PATH and the settings on its first run. It
prints, with tabs between: the exit status, the iterations, the error in per cent, whether a
program warned of its accuracy (0 or 1), the family, what was drawn, and what was found.
FINE, SET and RUN_SECONDS in the environment act on all runs.

A family is a module whose KINDS gives the weights of its functions from a Draw to a Job.
"""

import math
import os
import re
import sys
from pathlib import Path

import bends
import bodies
import conduction
import couette
import creep
import ducts
import intakes
import moving
import pumps
import shocks
import sketch
import spheres
import vessels
from draw import Draw
from error_bars import stated_errors
from job import REFINING_SCRIPT, SCRIPT, Figures, Flow, Job, execute

FAMILIES = {
    "duct": ducts.KINDS,
    "creep": creep.KINDS,
    "couette": couette.KINDS,
    "conduction": conduction.KINDS,
    "sphere": spheres.KINDS,
    "shock": shocks.KINDS,
    "convex": bodies.CONVEX,
    "vessel": vessels.KINDS,
    "bend": bends.KINDS,
    "intake": intakes.KINDS,
    "moving": moving.KINDS,
    "concave": bodies.CONCAVE,
    "pump": pumps.KINDS,
}
# The jobs of a set take their families in this order, over and over.
TURNS = {
    "general": "duct creep couette conduction sphere shock "
    "duct conduction duct creep couette conduction duct".split(),
    "rarefied": "convex vessel bend intake moving concave "
    "vessel convex bend vessel moving convex intake vessel convex".split(),
    "coarse": "duct convex couette vessel sphere bend conduction intake creep moving concave".split(),
    "pumped": ["pump"],
}
TURNS["refined"] = TURNS["coarse"]
COARSE = 0.25, 0.6  # the cells each way in those two sets, over the usual
# A warning that excuses a wrong answer.
DOUBT = re.compile(r"^(gsis-solve|vgrid): warning: .*\b(rays?|directions?|specular)\b", re.M | re.I)


def family_of(job_set: str, number: int) -> str:
    return TURNS[job_set][(number - 1) % len(TURNS[job_set])]


def draw_job(job_set: str, seed: str, number: int) -> tuple[str, Job]:
    prefix = "" if job_set == "general" else f"{job_set}-"
    draw = Draw(f"{seed}/{prefix}{number}")
    if job_set in ("coarse", "refined"):
        sketch.FINE, sketch.SWELL = draw.between(*COARSE), False
    family = family_of(job_set, number)
    job = draw.weighted(FAMILIES[family])(draw)
    return f"{prefix}{number:03}-{family}-{job.kind}-{job.runs[0].mesh.cells}", job


def error(figures: Figures) -> float:
    """The worst, in per cent. What is not a number is as wrong as can be."""
    errors = [
        100 * abs(found / right - 1) if right else math.nan for found, right in figures.values()
    ]
    return max(error if math.isfinite(error) else 1e99 for error in errors)


def run_job(job: Job, family: str, folder: Path, settings: list[str], script: str) -> str:
    drawn = f"{job.runs[0].mesh}, {job.runs[0].state}, {job.drawn}"
    folders = [folder, folder / "twin"][: len(job.runs)]
    for run, place in zip(job.runs, folders):
        own = os.environ.get("SET", "").split() + settings * (place == folder)
        run.write(place, drawn, own, script)
    statuses = [execute(place) for place in folders]
    seconds = os.times().children_user + os.times().children_system
    status = next((status for status in statuses if status), 0)
    logs = [(place / "log").read_text(errors="replace") for place in folders]
    warned = any(DOUBT.search(log) for log in logs)

    empty = [log for place, log in zip(folders, logs) if not (place / "flow.hdf").exists()]
    if empty:
        said = f"exit {status}, {seconds:.1f} s: {' '.join(empty[0].splitlines()[-1:])[:200]}"
        return f"{status or 1}\t\t\t{warned:d}\t{family}\t{drawn}\t{said}"

    flows = [Flow(place) for place in folders]
    figures = job.figures(flows)
    stated = stated_errors(job, flows, figures) if status == 0 else {}
    iterations = max(int(flow.info["iterations"]) for flow in flows)
    (folder / "figures.csv").write_text(
        "figure,found,right,stated\n"
        + "".join(
            f"{name},{a:.9g},{b:.9g},{stated.get(name, '')}\n" for name, (a, b) in figures.items()
        )
    )
    name, (found, right) = max(figures.items(), key=lambda figure: error(dict([figure])))
    said = f"exit {status}, " if status else ""
    said += f"{iterations} iterations, {seconds:.1f} s, {name} {found:.4g} / {right:.4g}"
    said += f" = {found / right:.3f}" if right else ""
    said += ", with a warning" * warned
    drawn = f"{flows[0].info['cells']} {drawn}"
    return f"{status}\t{iterations}\t{error(figures):.4g}\t{warned:d}\t{family}\t{drawn}\t{said}"


def main() -> None:
    match sys.argv[1:]:
        case ["list", job_set, seed, count] if job_set in TURNS and count.isdigit():
            for k in range(1, int(count) + 1):
                name, job = draw_job(job_set, seed, k)
                print(name, job.spoiler, sep="\t")
        case ["run", job_set, seed, number, folder, *settings] if job_set in TURNS:
            job, family = draw_job(job_set, seed, int(number))[1], family_of(job_set, int(number))
            script = REFINING_SCRIPT if job_set == "refined" else SCRIPT
            print(run_job(job, family, Path(folder).resolve(), settings, script))
        case _:
            sys.exit(__doc__)


if __name__ == "__main__":
    main()
