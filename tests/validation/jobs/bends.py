"""Bent ducts of width 1, from a reservoir to vacuum."""

import math

import thin
from draw import Draw
from job import Job, Kinds, Run
from outlines import Corner, circle, trace
from particles import outflow, traced
from sketch import Frame, Mesh, Sketch, listed


def transmission(draw: Draw, kind: str, drawn: str, mesh: Mesh, length: float) -> Job:
    state, diffuse = thin.thin_state(draw, length), thin.accommodation(draw)
    walls = {
        "inlet": thin.reservoir(state),
        "outlet": thin.VACUUM,
        "wall": thin.some_wall(draw, state, diffuse),
    }
    return Job(
        kind,
        f"{drawn}, length {length:.3g}, accommodation {diffuse:.2g}",
        [Run(state, mesh, walls)],
        traced(outflow("outlet")),
        thin.denser(state, "inlet"),
    )


def elbow(draw: Draw) -> Job:
    """A slot or a rectangular duct that turns about the origin, on arcs or at a mitre."""
    form = thin.form(draw, planar=3, extruded=1)
    mitred = draw.chance(0.5)
    angle = math.radians(draw.between(10, 120 if mitred else 175))
    first, second = (draw.decades(1, form.pick(20, 4)) for _ in range(2))
    inner, h = 0 if mitred else draw.decades(0.3, 2), form.pick(0.125, 0.26)
    outer, turned = inner + 1, Frame.about_z(angle)

    def after(x: float, radius: float, name: str, arc: bool = False) -> Corner:
        at = turned(x, -radius)
        return Corner(at[0], at[1], name, h, (0, 0) if arc else None)

    outline = [Corner(-first, -inner, "inlet", h), Corner(-first, -outer, "wall", h)]
    ends = [after(second, outer, "outlet"), after(second, inner, "wall")]
    if mitred:
        outline += [Corner(math.tan(angle / 2), -1, "wall", h), *ends, Corner(0, 0, "wall", h / 2)]
    else:
        outline += [Corner(0, -outer, "wall", h, (0, 0)), after(0, outer, "wall"), *ends]
        outline += [after(0, inner, "wall", arc=True), Corner(0, -inner, "wall", h)]
    length = first + second + angle * (inner + 0.5)
    drawn = f"{math.degrees(angle):.0f} degrees"
    return transmission(draw, "mitre" if mitred else "arc", drawn, form.mesh(outline), length)


def pipe(draw: Draw) -> Job:
    """A round pipe that starts along z, and turns about a line along y."""
    frame, angle = draw.turn_in_space(), math.radians(draw.between(20, 170))
    radius, first, second = draw.between(0.75, 1.5), draw.decades(0.5, 3), draw.decades(0.5, 3)
    sketch = Sketch("freetet", frame)
    sketch.patch(trace(sketch, circle(-radius, 0.5, "wall", 0.22), -first)[1], structured=False)
    motions = [
        f"{{{listed(frame(0, 0, first))}}}",
        f"{{{{{listed(frame(0, 1))}}}, {{0, 0, 0}}, {angle!r}}}",
        f"{{{listed(frame(second * math.sin(angle), 0, second * math.cos(angle)))}}}",
    ]
    sketch.sweep(motions, [""] * 3, "inlet", "outlet")
    length = first + second + angle * radius
    drawn = f"{math.degrees(angle):.0f} degrees"
    return transmission(draw, "pipe", drawn, sketch.finish(1), length)


def valve(draw: Draw) -> Job:
    """A pipe whose gas turns outwards, into the gap under a plate."""
    form = thin.form(draw, axisymmetric=1)
    length, gap, rim = draw.decades(0.5, 15), draw.decades(0.15, 1), draw.between(0.8, 2.5)
    h, fine = 0.1, min(0.07, gap / 8)
    half = [
        Corner(-length, 0, "inlet", h),
        Corner(-length, 0.5, "wall", h),
        Corner(0, 0.5, "wall", fine),
        Corner(0, rim, "outlet", fine),
        Corner(gap, rim, "wall", fine),
        Corner(gap, 0, "axis", fine),
    ]
    return transmission(draw, "valve", f"gap {gap:.2g}", form.symmetric_mesh(half), length + rim)


KINDS: Kinds = {elbow: 4, pipe: 1, valve: 1}
