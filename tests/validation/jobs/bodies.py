"""The drag of bodies in a stream. No molecule strikes a convex one twice, so its drag is exact."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import thin
from draw import Draw, State
from job import Figures, Flow, Job, Kinds, Run, wall
from outlines import Corner, Form, Outline, between_prisms, mirrored
from particles import drag, traced
from sketch import Mesh, Vector

# Half of a body that lies between x = -1 and 1 and below y = 1, from the size of its cells.
Shape = Callable[[Draw, float], Outline]


def polygon(size: float, *points: tuple[float, float]) -> Outline:
    names = ["body"] * (len(points) - 1) + ["axis"]
    return [Corner(x, y, name, size) for (x, y), name in zip(points, names)]


def block(draw: Draw, size: float) -> Outline:
    """A box, or if it is round a cylinder."""
    x, y = draw.between(0.4, 1), draw.between(0.3, 0.8)
    return polygon(size, (-x, 0), (-x, y), (x, y), (x, 0))


def plate(draw: Draw, size: float) -> Outline:
    x = draw.decades(0.02, 0.08)
    return polygon(size, (-x, 0), (-x, 0.9), (x, 0.9), (x, 0))


def cone(draw: Draw, size: float) -> Outline:
    """Or a wedge."""
    x = draw.between(0.5, 1)
    return polygon(size, (-x, 0), (x, draw.between(0.3, 0.9)), (x, 0))


def ball(draw: Draw, size: float) -> Outline:
    """A sphere, or if it is planar a cylinder."""
    r = draw.between(0.7, 0.9)
    arcs = [Corner(x, y, "body", size, (0, 0)) for x, y in ((-r, 0), (0, r))]
    return [*arcs, Corner(r, 0, "axis", size)]


def cup(draw: Draw, size: float) -> Outline:
    x, y = draw.between(0.4, 0.7), draw.between(0.7, 0.9)
    floor, bore = x - draw.between(0.15, 0.5), y - 0.15
    return polygon(size, (floor, 0), (floor, bore), (-x, bore), (-x, y), (x, y), (x, 0))


def winged(draw: Draw, size: float) -> Outline:
    """A bus with panels, or if it is round with a flange."""
    x, y, at = draw.between(0.6, 1), draw.between(0.25, 0.45), draw.between(-0.3, 0.3)
    panel = (at, y), (at, 1), (at + 0.1, 1), (at + 0.1, y)
    return polygon(size, (-x, 0), (-x, y), *panel, (x, y), (x, 0))


def surround(form: Form, body: Outline, size: float) -> Mesh:
    """With no collisions, the far field is exact however near it is."""
    left, right = min(c.x for c in body) - 0.6, max(c.x for c in body) + 0.6
    top = max(c.y for c in body) + 0.6
    far = [Corner(x, y, "far", size) for x, y in ((left, 0), (left, top), (right, top))]
    far.append(Corner(right, 0, "axis", size))
    if form.name != "extruded":
        return form.symmetric_mesh(far, body)
    return between_prisms(
        form.frame, [(mirrored(far), form.depth + 1.2), (mirrored(body), form.depth)]
    )


@dataclass
class Flight:
    state: State
    ratio: float  # of the stream's speed to the most probable one
    direction: Vector
    diffuse: float
    T_wall: float

    def stress(self, cosine: float) -> float:
        """Schaaf and Chambre's, along the stream, on a face whose inward normal has this cosine."""
        s, a = self.ratio * cosine, self.diffuse
        bell, tail = math.exp(-s * s) / math.sqrt(math.pi), math.erfc(-s)
        flux = bell + s * tail
        incident = s * bell + (0.5 + s * s) * tail
        emitted = math.sqrt(math.pi * self.T_wall / self.state.T) / 2 * flux
        pressure = (2 - a) * incident + a * emitted
        return self.state.p * (pressure * cosine + a * self.ratio * flux * (1 - cosine * cosine))

    def convex_drag(self, flows: list[Flow]) -> Figures:
        """Summed over the mesh's own facets."""
        x, y, z = self.direction
        right = math.fsum(
            face["area"] * self.stress(x * face["nx"] + y * face["ny"] + z * face["nz"])
            for face in flows[0].numbers("surface", "body")
        )
        return {"drag": (flows[0].force("body", self.direction), right)}


def body(draw: Draw, shapes: tuple[Shape, ...], convex: bool) -> Job:
    shape = draw.one_of(shapes)
    form = thin.form(draw, planar=3, axisymmetric=2, revolved=2, extruded=2 * (shape is not ball))
    h = form.pick(0.06, 0.27) if convex else form.pick(0.05, 0.21)
    mesh = surround(form, shape(draw, h), form.pick(0.2, 0.7))
    attack = draw.between(0, math.pi)
    if form.name == "axisymmetric" or draw.chance(0.15):
        attack = draw.one_of((0, math.pi))
    ratio = thin.speed_ratio(draw)
    state = thin.thin_state(draw, 10 * (1 + ratio), fixed=True, hottest=1200)
    direction = (math.cos(attack), 0, 0) if mesh.axisymmetric else thin.heading(draw, form, attack)
    flight = Flight(state, ratio, direction, thin.accommodation(draw), draw.between(200, 400))
    walls = {
        "far": thin.reservoir(state),
        "body": wall(flight.T_wall, accommodation=flight.diffuse),
    }
    return Job(
        shape.__name__,
        f"{form.name}, " * form.solid
        + f"speed ratio {ratio:.3g} at {math.degrees(attack):.0f} degrees, "
        f"accommodation {flight.diffuse:.2g}",
        [Run(state, mesh, walls, thin.stream(ratio * state.speed, direction))],
        flight.convex_drag if convex else traced(drag("body", direction)),
        thin.denser(state, "far"),
    )


CONVEX: Kinds = {lambda draw: body(draw, (block, plate, cone, ball), convex=True): 1}
CONCAVE: Kinds = {lambda draw: body(draw, (cup, winged), convex=False): 1}
