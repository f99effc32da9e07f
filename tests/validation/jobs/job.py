"""A job: the runs that a user would make, and how their results compare with the right answer."""

import csv
import math
import os
import resource
import signal
import subprocess
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from draw import Draw, State
from gas import Keys
from sketch import Mesh, Vector

CPU_SECONDS = int(os.environ.get("RUN_SECONDS") or 120)

SCRIPT = """#!/usr/bin/env bash
# Arguments, such as --set velocities.refine=2, go to vgrid and gsis-solve.
set -e
cd "$(dirname "$0")"
mesh2gsis mesh.geo --scale {size!r} -o mesh.hdf
vgrid case.ini mesh.hdf {settings}"$@" -o grid.hdf
exec gsis-solve case.ini grid.hdf {settings}"$@" -o flow.hdf
"""

REFINING_SCRIPT = """#!/usr/bin/env bash
# Arguments go to gsis-run.
cd "$(dirname "$0")" || exit
exec gsis-run mesh.geo case.ini --scale {size!r} \\
    --accuracy 2% --memory 0.5 {settings}"$@" -o flow.hdf
"""


def wall(T: float, **more: str | float) -> Keys:
    return {"type": "isothermal", "temperature": T, **more}


def opening(kind: str, p: float, T: float, **more: str | float) -> Keys:
    return {"type": kind, "pressure": p, "temperature": T, **more}


def vector(parts: Vector) -> str:
    return " ".join(f"{part + 0:.15g}" for part in parts)


@dataclass
class Run:
    state: State
    mesh: Mesh
    boundaries: dict[str, Keys]  # `axis` and `mirror` need none
    sections: dict[str, Keys] = field(default_factory=dict)  # more keys, by section

    def case(self) -> str:
        sections = {"gas": self.state.gas.keys(), "reference": self.state.reference}
        if self.mesh.axisymmetric:
            sections["domain"] = {"geometry": "axisymmetric"}
        for name, kind in (("axis", "axis"), ("mirror", "symmetry")):
            if name in self.mesh.boundaries:
                sections[f"boundary {name}"] = {"type": kind}
        sections |= {f"boundary {name}": keys for name, keys in self.boundaries.items()}
        for name, keys in self.sections.items():
            sections[name] = sections.get(name, {}) | keys
        return "\n".join(
            f"[{name}]\n" + "".join(f"{key} = {value}\n" for key, value in keys.items())
            for name, keys in sections.items()
        )

    def write(self, folder: Path, title: str, settings: Sequence[str], script: str = SCRIPT) -> None:
        folder.mkdir(parents=True, exist_ok=True)
        for result in ("flow.hdf", "figures.csv"):
            (folder / result).unlink(missing_ok=True)
        (folder / "mesh.geo").write_text(f"// {title}\n{self.mesh.script}")
        (folder / "case.ini").write_text(f"# {title}\n{self.case()}")
        overrides = "".join(f"--set '{setting}' " for setting in settings)
        (folder / "run.sh").write_text(script.format(size=self.state.size, settings=overrides))
        (folder / "run.sh").chmod(0o755)


def execute(folder: Path) -> int:
    """Runs the folder's script and returns its exit status, which is 137 once its time is up.

    The limit is on CPU time, which a busy machine does not change; the clock only ends a hang.
    """

    def limit() -> None:
        resource.setrlimit(resource.RLIMIT_CPU, (CPU_SECONDS, CPU_SECONDS))

    with open(folder / "log", "wb") as log:
        try:
            status = subprocess.run(
                [folder / "run.sh"],
                stdin=subprocess.DEVNULL,
                stdout=log,
                stderr=log,
                preexec_fn=limit,
                timeout=10 * CPU_SECONDS,
            ).returncode
        except subprocess.TimeoutExpired:
            status = -signal.SIGKILL
    return status if status >= 0 else 128 - status


class Flow:
    """A solution, read through gsis-probe in SI units."""

    def __init__(self, folder: Path) -> None:
        self.bundle = folder / "flow.hdf"
        self.tables: dict[tuple[str, ...], list[dict[str, str]]] = {}
        self.read: set[tuple[str, str]] = set()  # the totals asked for, by boundary and column
        self.field_factor = 1.0  # on the other tables, to find what depends on them
        self.info = {row["key"]: row["value"] for row in self.table("info")}
        self.totals = {row["boundary"]: row for row in self.table("totals")}

    def table(self, *words: str) -> list[dict[str, str]]:
        if words not in self.tables:
            command = ["gsis-probe", *words, str(self.bundle)]
            said = subprocess.run(command, capture_output=True, text=True, check=True).stdout
            self.tables[words] = list(csv.DictReader(said.splitlines()))
        return self.tables[words]

    def numbers(self, *words: str) -> list[dict[str, float]]:
        return [
            {key: float(value or "nan") * self.factor_on(key) for key, value in row.items()}
            for row in self.table(*words)
        ]

    def factor_on(self, column: str) -> float:
        return 1 if column in ("x", "y", "z", "nx", "ny", "nz", "area") else self.field_factor

    def total(self, column: str, boundary: str) -> float:
        self.read.add((boundary, column))
        return float(self.totals[boundary][column])

    def heat_flux(self, boundary: str) -> float:
        return self.total("Q_out", boundary) / float(self.totals[boundary]["area"])

    def force(self, boundary: str, direction: Vector) -> float:
        return sum(self.total(f"F{axis}", boundary) * part for axis, part in zip("xyz", direction))

    def mean(self, column: str, boundary: str) -> float:
        faces = self.numbers("surface", boundary)
        return math.fsum(face[column] * face["area"] for face in faces) / math.fsum(
            face["area"] for face in faces
        )


# By the name of each figure, what was found and what is right.
Figures = dict[str, tuple[float, float]]


@dataclass
class Job:
    kind: str
    drawn: str  # what its state and its first mesh do not tell
    runs: list[Run]
    figures: Callable[[list[Flow]], Figures]
    spoiler: str  # a setting under which the first run must miss: the job's control


# A family's kinds of job, and how often each is drawn.
Kinds = dict[Callable[[Draw], Job], int]


def agreement(name: str, figure: Callable[[Flow], float]) -> Callable[[list[Flow]], Figures]:
    """Where no answer is known, the second run's stands in for it."""
    return lambda flows: {f"{name} against the twin": (figure(flows[0]), figure(flows[1]))}
