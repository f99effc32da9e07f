"""Answers from the test-particle Monte Carlo of tests/particles."""

import csv
import math
import shutil
import subprocess
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

from job import Figures, Flow, Run
from sketch import Vector

NOISE = 0.007  # the largest standard error of an answer, relatively
FAINT_NOISE = 0.003  # sought, within MOST_FLIGHTS, for answers that must be met to 2%
FIRST_FLIGHTS, MOST_FLIGHTS = 300_000, 100_000_000

Tallies = dict[str, dict[str, str]]
TRACED: dict[Path, Tallies] = {}


@dataclass(frozen=True)
class Measure:
    """A weighted sum of columns in the row of one boundary."""

    name: str
    boundary: str
    weights: dict[str, float]

    def of(self, table: Tallies) -> float:
        return sum(float(table[self.boundary][key]) * part for key, part in self.weights.items())

    def noise(self, table: Tallies) -> float:
        """At most, however the columns are correlated."""
        row = table[self.boundary]
        error = sum(float(row[f"{key}_error"]) * abs(part) for key, part in self.weights.items())
        return error / abs(self.of(table)) if self.of(table) else math.inf


def outflow(boundary: str) -> Measure:
    return Measure(f"flow through {boundary}", boundary, {"mass_out": 1})


def impingement(boundary: str) -> Measure:
    """Only of a diffuse wall that does not outgas."""
    return Measure(f"impingement on {boundary}", boundary, {"impingement": 1})


def arrivals(boundary: str) -> Measure:
    """Of any wall, by the solver's own column."""
    return Measure(f"arrivals on {boundary}", boundary, {"impingement": 1})


def drag(boundary: str, direction: Vector) -> Measure:
    return Measure("drag", boundary, {f"F{axis}": part for axis, part in zip("xyz", direction)})


def torque(boundary: str, about: Vector) -> Measure:
    return Measure("torque", boundary, {f"M{axis}": part for axis, part in zip("xyz", about)})


def emission(flow: Flow, boundary: str) -> float:
    """The mass that a diffuse wall sends out in a second."""
    R = float(flow.info["c0"]) ** 2 / float(flow.info["T0"])
    return math.fsum(
        face["area"] * face["rho_w"] * math.sqrt(R * face["T_w"] / (2 * math.pi))
        for face in flow.numbers("surface", boundary)
    )


def solved(flow: Flow, measure: Measure) -> float:
    if measure == arrivals(measure.boundary):
        faces = flow.numbers("surface", measure.boundary)
        mass = float(flow.info["rho0"]) / float(flow.info["n0"])
        return mass * math.fsum(face["area"] * face["impingement"] for face in faces)
    if "impingement" in measure.weights:
        return emission(flow, measure.boundary)
    return sum(flow.total(key, measure.boundary) * part for key, part in measure.weights.items())


def trace(folder: Path, measures: Sequence[Measure], allowed: float = NOISE) -> Tallies:
    """With as many flights as the noisiest measure needs. The table is left in the folder."""
    if folder in TRACED:
        return TRACED[folder]
    program = Path(shutil.which("mesh2gsis") or "").resolve().parents[1] / "particles"
    bundle = "mesh.hdf" if (folder / "mesh.hdf").exists() else "flow.hdf"
    flights = FIRST_FLIGHTS
    while True:
        command = [str(program), "case.ini", bundle, "--flights", str(flights)]
        done = subprocess.run(command, cwd=folder, capture_output=True, text=True)
        if done.returncode:
            raise RuntimeError(done.stderr)
        (folder / "particles.csv").write_text(f"# {flights} flights\n{done.stdout}")
        table = {row["boundary"]: row for row in csv.DictReader(done.stdout.splitlines())}
        noise = max(measure.noise(table) for measure in measures)
        if noise <= (NOISE if flights == MOST_FLIGHTS else allowed):
            return TRACED.setdefault(folder, table)
        if flights == MOST_FLIGHTS:
            raise RuntimeError(f"{folder}: the test particles leave a noise of {noise:.1%}")
        flights = round(min(MOST_FLIGHTS, 1.3 * flights * (noise / allowed) ** 2))


def trace_stand_in(flow: Flow, stand_in: Run, measures: Sequence[Measure]) -> Tallies:
    """On another mesh and case, in a folder inside the job's."""
    folder = flow.bundle.parent / "stand-in"
    if folder in TRACED:
        return TRACED[folder]
    stand_in.write(folder, "What test particles are traced through", [])
    mesher = ["mesh2gsis", "mesh.geo", "--scale", repr(stand_in.state.size), "-o", "mesh.hdf"]
    subprocess.run(mesher, cwd=folder, capture_output=True, check=True)
    return trace(folder, measures)


def traced(*measures: Measure, noise: float = NOISE) -> Callable[[list[Flow]], Figures]:
    def figures(flows: list[Flow]) -> Figures:
        table = trace(flows[0].bundle.parent, measures, noise)
        return {each.name: (solved(flows[0], each), each.of(table)) for each in measures}

    return figures
