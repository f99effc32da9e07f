"""Answers from the tables of share/reference/published, between and beyond their rows.

Each flow has a dense limit of the form a delta + b or 1 / (delta + b). We interpolate b, since it
changes slowly with delta and tends to the published slip or jump.
"""

import csv
import functools
import itertools
import math

from gas import SHARE

ROOT_PI = math.sqrt(math.pi)


@functools.cache
def rows(table: str, **wanted: str) -> list[dict[str, str]]:
    lines = (SHARE / "reference" / "published" / f"{table}.csv").read_text().splitlines()
    every = csv.DictReader(line for line in lines if not line.startswith("#"))
    return [row for row in every if wanted.items() <= row.items()]


def slip(model: str) -> float:
    return float(rows("slip_jump", model=model)[0]["slip"])


def jump(model: str) -> float:
    return float(rows("slip_jump", model=model)[0]["jump"])


def interpolate(points: list[tuple[float, float]], dense: float, delta: float) -> float:
    """Linear in log(delta); in delta from a point at 0, and in 1 / delta past the last point."""
    for (a, left), (b, right) in itertools.pairwise(points):
        if a <= delta <= b:
            return left + (right - left) * (
                math.log(delta / a) / math.log(b / a) if a else delta / b
            )
    last, value = points[-1]
    if delta < last:
        raise ValueError(f"the table starts above delta = {delta}")
    return dense + (value - dense) * last / delta


def poiseuille(shape: str, model: str, delta: float) -> float:
    """The flow rate G of an endless channel or tube, to 0.5%."""
    slope = 1 / 6 if shape == "channel" else 1 / 4
    table = [
        (float(row["delta"]), float(row["G"]))
        for row in rows("poiseuille", shape=shape, model=model)
    ]
    return slope * delta + interpolate([(d, G - slope * d) for d, G in table], slip(model), delta)


def between_plates(table: list[dict[str, str]], scale: float, dense: float, delta: float) -> float:
    """A flux over its free-molecular value, which is scale / (delta + 2 b)."""
    points = [(float(row["delta"]), float(row["ratio"])) for row in table]
    lengths = [(0.0, scale / 2)] + [(d, (scale / ratio - d) / 2) for d, ratio in points]
    return scale / (delta + 2 * interpolate(lengths, dense, delta))


def couette(delta: float) -> float:
    """The stress over its free-molecular value. BGK's longer table is within 0.05% of Shakhov's."""
    return between_plates(rows("couette_stress", model="bgk"), ROOT_PI, slip("bgk"), delta)


def plate_heat(model: str, delta: float) -> float:
    """The heat flux in a monatomic gas over its free-molecular value, to 0.7%."""
    prandtl = 1 if model == "bgk" else 2 / 3
    return between_plates(
        rows("plate_heat_flux", model=model), 1.25 * ROOT_PI / prandtl, jump(model), delta
    )
