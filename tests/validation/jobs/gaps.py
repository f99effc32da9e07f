"""Draws the meshes that Couette flow, conduction and spheres share."""

import math

from concentric import Concentric
from draw import Draw
from gas import Keys
from sketch import SOLID
from straight import DIAGONALS, Straight

PERIODIC: dict[str, Keys] = {"inlet": {"type": "periodic", "partner": "outlet"}}
MIRRORS: dict[str, Keys] = {"inlet": {"type": "symmetry"}, "outlet": {"type": "symmetry"}}


def plates(draw: Draw, periodic: bool) -> Straight:
    """A short piece of the gap between the plates `inner` and `outer`."""
    cells = draw.weighted({"quad": 5, "cut": 7, "free": 5, "hex": 1, "prism": 1, "tet": 1})
    gap = Straight("channel", cells, 20, walls=("inner", "outer"), diagonal=draw.one_of(DIAGONALS))
    if cells == "free":
        gap.along = draw.one_of((3, 4))
        gap.length = gap.along / gap.across
    else:
        gap.bump, gap.along = draw.decades(0.1, 0.5), 2
        gap.length = gap.along * gap.wall_cell * draw.stretch()
    gap.frame = draw.turn_about_z() if periodic and draw.chance(0.7) else draw.swap_axes(2)
    return gap


def cylinders(draw: Draw, widest: float, whole: bool) -> Concentric:
    """The stretching comes from a narrow gap, or from thin cells on the inner wall."""
    cells = draw.one_of(("quad", "cut", "free"))
    gap = Concentric("cylinders", cells, draw.decades(2, widest), 10, 4 if whole else 1)
    gap.diagonal = draw.one_of(DIAGONALS)
    gap.frame = draw.turn_about_z() if whole else draw.swap_axes(2)
    if cells == "free":
        gap.around = max(8, round(12 / math.log(gap.outer)))
    elif draw.chance(0.3):
        gap.around = 12
        gap.outer = 1 + gap.fewest * math.pi / 2 / gap.around / draw.stretch(2)
    else:
        gap.stretch = draw.stretch(2)
    return gap


def spheres(draw: Draw, narrowest: float, widest: float, quadrants: int) -> Concentric:
    cells = draw.weighted({"quad": 6, "cut": 6, "free": 6, "hex": 1, "prism": 1, "freetet": 1})
    gap = Concentric("spheres", cells, draw.decades(narrowest, widest), 10, quadrants)
    gap.diagonal = draw.one_of(DIAGONALS)
    if cells == "free":
        gap.around = max(12, round(12 / math.log(gap.outer)))
    elif cells in SOLID:
        gap.around, gap.outer, gap.stretch = 9, min(gap.outer, 1.5 * narrowest), draw.decades(2, 5)
        gap.frame = draw.swap_axes(3)
        if cells == "freetet":
            gap.around, gap.outer = 8, max(3, gap.outer)
    else:
        gap.stretch = draw.stretch(2)
    return gap


def on_other_cells(gap: Concentric) -> Concentric:
    """Plain quadrilaterals, or triangles if the job has quadrilaterals."""
    cells = "cut" if gap.cells == "quad" else "quad"
    return Concentric(gap.shape, cells, gap.outer, 10, gap.quadrants, stretch=6, fewest=16)
