"""Intakes in a fast stream: a funnel with a mouth of radius 1, and a duct behind it."""

import math

import thin
from draw import Draw
from job import Job, Kinds, Run, wall
from outlines import Corner
from particles import impingement, outflow, traced


def intake(draw: Draw) -> Job:
    """The duct ends in vacuum, or in a diffuse wall on which the gas piles up."""
    form = thin.form(draw, planar=2, axisymmetric=3, revolved=2)
    throat, funnel = draw.between(0.3, 0.8), draw.decades(1, 4)
    duct = throat * draw.decades(0.5, form.pick(8, 4))
    ratio, diffuse, closed = thin.speed_ratio(draw), thin.accommodation(draw), draw.chance(0.3)
    attack = 0 if form.name == "axisymmetric" else math.radians(draw.between(0, 25))
    h, fine = form.pick(0.12, 0.3), throat * form.pick(0.15, 0.38)
    half = [
        Corner(0, 0, "far", h),
        Corner(0, 1, "wall", h),
        Corner(funnel, throat, "wall", fine),
        Corner(funnel + duct, throat, "end", fine),
        Corner(funnel + duct, 0, "axis", fine),
    ]
    state = thin.thin_state(draw, 10 * (1 + ratio) * (funnel + duct), fixed=True, hottest=1200)
    T = draw.between(200, 400)
    walls = {
        "far": thin.reservoir(state),
        "wall": wall(T, accommodation=diffuse),
        "end": wall(T) if closed else thin.VACUUM,
    }
    stream = thin.stream(ratio * state.speed, thin.heading(draw, form, attack))
    return Job(
        "closed" if closed else "open",
        f"throat {throat:.2g}, speed ratio {ratio:.3g} at {math.degrees(attack):.0f} degrees, "
        f"accommodation {diffuse:.2g}",
        [Run(state, form.symmetric_mesh(half), walls, stream)],
        traced(impingement("end") if closed else outflow("end")),
        thin.denser(state, "far"),
    )


KINDS: Kinds = {intake: 1}
