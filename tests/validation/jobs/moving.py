"""Walls that slide or turn: drag pumps, a driven cavity and a rotor."""

import math
from collections.abc import Callable
from dataclasses import replace

import thin
from draw import Draw, State
from gas import Keys
from job import Figures, Flow, Job, Kinds, Run, opening, vector
from outlines import Corner, Outline, circle
from particles import drag, impingement, outflow, solved, torque, trace_stand_in, traced
from sketch import Frame, Mesh

# Of a closed domain's walls: a mirror neither drives nor resists, and would leave no load.
LEAST_GRIP = 0.1


def channel(floor: float, length: float, ends: tuple[str, str], size: float) -> Outline:
    return [
        Corner(0, floor, "rotor", size),
        Corner(length, floor, ends[1], size),
        Corner(length, floor + 1, "wall", size),
        Corner(0, floor + 1, ends[0], size),
    ]


def pump(draw: Draw) -> Job:
    """A floor, or a rod in a tube, slides towards a closed end or a second reservoir."""
    form = thin.form(draw, planar=3, axisymmetric=2, extruded=1)
    length, ratio = draw.decades(2, form.pick(25, 8)), draw.between(0.3, 1.5)
    closed = draw.chance(0.6)
    grip, diffuse = thin.accommodation(draw), thin.accommodation(draw)
    if closed:  # the compression grows exponentially with this product
        ratio = min(ratio, 15 / length)
    # Between equal pressures, the flow of a weak pump would drown in the particles' noise.
    back = min(1, draw.between(0.2, 1.5)) * min(1, 0.1 + 2 * grip * ratio) * form.pick(1, 0.6)
    floor = draw.decades(0.5, 5) if form.round else 0
    mesh = form.mesh(channel(floor, length, ("inlet", "end"), form.pick(0.125, 0.22)))
    state = thin.thin_state(draw, length * (100 if closed else 1))
    speed = ratio * state.speed
    second = opening("far-field", back * state.p, state.T)
    walls = {
        "inlet": thin.reservoir(state),
        "end": thin.some_wall(draw, state) if closed else second,
        "wall": thin.some_wall(draw, state, diffuse),
        "rotor": thin.some_wall(draw, state, grip, velocity=vector(form.frame(speed))),
    }
    return Job(
        "compressor" if closed else "pump",
        f"back pressure {back:.2g}, " * (not closed)
        + f"length {length:.3g}, speed ratio {ratio:.2g}, "
        + f"accommodation {grip:.2g} and {diffuse:.2g}",
        [Run(state, mesh, walls)],
        traced(impingement("end") if closed else outflow("end")),
        thin.denser(state, "inlet"),
    )


def enclosed(
    draw: Draw, mesh: Mesh, drawn: str, motion: Callable[[State, float], Keys]
) -> tuple[Run, str]:
    """A closed domain whose `rotor` has that motion at a drawn speed, and all that was drawn."""
    ratio = draw.sign() * draw.decades(0.3, 2)
    grip, diffuse = (thin.accommodation(draw, LEAST_GRIP) for _ in range(2))
    state = thin.thin_state(draw, 10, fixed=True)
    walls = {
        "rotor": thin.some_wall(draw, state, grip, **motion(state, ratio * state.speed)),
        "wall": thin.some_wall(draw, state, diffuse),
    }
    drawn += f", speed ratio {ratio:.2g}, accommodation {grip:.2g} and {diffuse:.2g}"
    return Run(state, mesh, walls), drawn


def fuller(run: Run) -> str:
    """A spoiler."""
    return f"reference.pressure={1.3 * run.state.p}"


def cavity(draw: Draw) -> Job:
    form = thin.form(draw, planar=2, extruded=1)
    length = draw.decades(0.7, 3)
    outline = channel(0, length, ("wall", "wall"), form.pick(0.06, 0.14) * math.sqrt(length))

    def slide(_: State, speed: float) -> Keys:
        return {"velocity": vector(form.frame(speed))}

    run, drawn = enclosed(draw, form.mesh(outline), f"length {length:.2g}", slide)
    return Job("cavity", drawn, [run], traced(drag("rotor", form.frame(1))), fuller(run))


def rotor(draw: Draw) -> Job:
    """A cylinder of radius 1 turns in a housing, at its centre or off it.

    Specular facets scatter the angular momentum that a round wall keeps: at an accommodation of
    0.1, a hundred of them add 10% to the torque. So the particles get far finer ones.
    """
    form = thin.form(draw, planar=3, extruded=1)
    gap = draw.between(0.5, 1.5)
    offset = 0 if draw.chance(0.4) else gap * draw.between(0, 0.6)
    axis = form.frame(0, 0, 1)

    def circles(size: float) -> tuple[Outline, Outline]:
        return circle(offset, 1 + gap, "wall", size * (1 + gap / 2)), circle(0, 1, "rotor", size)

    def turn(state: State, speed: float) -> Keys:
        return {"angular_velocity": speed / state.size, "axis": vector(axis)}

    mesh = form.mesh(*circles(form.pick(0.07, 0.23)))
    run, drawn = enclosed(draw, mesh, f"gap {gap:.2g}, offset {offset:.2g}", turn)
    # Narrow facets are quick to find only if they lie along an axis.
    upright = run.boundaries | {"rotor": run.boundaries["rotor"] | {"axis": "0 0 1"}}
    smooth = Run(run.state, replace(form, frame=Frame()).hollow_mesh(*circles(0.004)), upright)

    def figures(flows: list[Flow]) -> Figures:
        about_z = torque("rotor", (0, 0, 1))
        right = about_z.of(trace_stand_in(flows[0], smooth, [about_z]))
        return {"torque": (solved(flows[0], torque("rotor", axis)), right)}

    return Job("rotor", drawn, [run], figures, fuller(run))


KINDS: Kinds = {pump: 3, cavity: 1, rotor: 2}
