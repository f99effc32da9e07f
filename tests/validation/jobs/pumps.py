"""Vacuum systems whose walls outgas, and whose pumps are walls with a sticking or a speed."""

import math

import thin
from draw import RESIDUAL_GASES, Draw, State
from gas import Keys
from job import Job, Kinds, Run, wall
from outlines import Corner
from particles import FAINT_NOISE, arrivals, outflow, traced
from vessels import disc, necked_drum, one_way_flux


def residual_state(draw: Draw, crowding: float) -> State:
    knudsen = crowding * draw.decades(1e3, 1e6)
    return draw.state(draw.one_of(RESIDUAL_GASES), math.sqrt(math.pi) / 2 / knudsen, False)


def pump(draw: Draw, state: State, share: float, area: float) -> Keys:
    """A wall that keeps about that share of what strikes it."""
    if draw.chance(0.5):
        return thin.some_wall(draw, state, sticking=share)
    speed = 0.9 * share * area * one_way_flux(state) / state.rho
    return thin.some_wall(draw, state, pumping_speed=f"{1e3 * speed} l/s")


def chamber(draw: Draw) -> Job:
    """A drum or a long tube of radius 1 that outgasses, with a gauge, a neck and a pump."""
    form = thin.form(draw, planar=2, axisymmetric=3, revolved=1)
    length, port = draw.decades(1.5, form.pick(20, 6)), draw.between(0.4, 0.9)
    neck, share = draw.between(0.3, 2), draw.decades(0.05, 1)
    h, fine = form.pick(0.15, 0.35), form.pick(0.1, 0.3) * port
    half = necked_drum(length, port, neck, "pump", h, fine)
    state = residual_state(draw, length + neck)
    rate = one_way_flux(state) * state.gas.R * state.T * share * port / (length * (4 + length))
    walls = {
        "source": wall(state.T, outgassing=f"{rate * 1e-3} mbar l/(s cm^2)"),
        "pump": pump(draw, state, share, form.opening(port, state.size)),
        "wall": thin.some_wall(draw, state),
        "gauge": thin.some_wall(draw, state),
    }
    return Job(
        "chamber",
        f"length {length:.3g}, port {port:.2g}, share {share:.2g}",
        [Run(state, form.symmetric_mesh(half), walls)],
        traced(arrivals("gauge"), arrivals("source"), noise=FAINT_NOISE),
        f"boundary.source.outgassing={1.3 * rate}",
    )


def trap(draw: Draw) -> Job:
    """A duct of radius 1 from a reservoir to a pump, past a getter on its wall and a cold disc."""
    form = thin.form(draw, planar=2, axisymmetric=3, revolved=1)
    length, shield = draw.between(2, 4), draw.between(0.3, 0.6)
    getter, cold, share = draw.decades(0.003, 0.2), draw.between(0, 1), draw.decades(0.1, 1)
    h = form.pick(0.1, 0.3)
    half = [
        Corner(0, 0, "inlet", h),
        Corner(0, 1, "getter", h),
        Corner(length, 1, "pump", h),
        Corner(length, 0, "axis", h),
    ]
    mesh = form.symmetric_mesh(half, disc(length * draw.between(0.3, 0.6), 0.1, shield, 0.6 * h))
    state = residual_state(draw, length)
    walls = {
        "inlet": thin.reservoir(state),
        "getter": thin.some_wall(draw, state, sticking=getter),
        "wall": wall(state.T * draw.decades(0.25, 1), sticking=cold),
        "pump": pump(draw, state, share, form.opening(1, state.size)),
    }
    return Job(
        "trap",
        f"length {length:.2g}, sticking {getter:.2g} and {cold:.2g}, share {share:.2g}",
        [Run(state, mesh, walls)],
        traced(outflow("pump"), outflow("getter"), noise=FAINT_NOISE),
        thin.denser(state, "inlet"),
    )


KINDS: Kinds = {chamber: 1, trap: 1}
