"""Vacuum vessels: with ports and baffles, outgassing, or joined to the rest by a small hole.

A molecule strikes a vessel thousands of times before it finds a small hole, which is too long to
trace. Such a vessel is a reservoir, to within the hole's share of its surface, so the particles
start at the hole instead.
"""

import math

import thin
from draw import Draw, State
from gas import Keys
from job import Figures, Flow, Job, Kinds, Run
from outlines import Corner, Form, Outline
from particles import emission, impingement, outflow, trace_stand_in, traced
from sketch import Mesh


def one_way_flux(state: State) -> float:
    return state.rho * state.speed / (2 * math.sqrt(math.pi))


def outgassing_wall(state: State, mass_flow: float) -> Keys:
    return {"type": "mass-flow", "mass_flow": mass_flow, "temperature": state.T}


def disc(x: float, thickness: float, radius: float, size: float) -> Outline:
    return [
        Corner(x, 0, "wall", size),
        Corner(x, radius, "wall", size),
        Corner(x + thickness, radius, "wall", size),
        Corner(x + thickness, 0, "axis", size),
    ]


def through_flow(draw: Draw, kind: str, drawn: str, mesh: Mesh) -> Job:
    """From a reservoir to vacuum, past a diffuse gauge."""
    state, diffuse = thin.thin_state(draw, 4), thin.accommodation(draw)
    walls = {
        "inlet": thin.reservoir(state),
        "outlet": thin.VACUUM,
        "wall": thin.some_wall(draw, state, diffuse),
        "gauge": thin.some_wall(draw, state),
    }
    return Job(
        kind,
        f"{drawn}, accommodation {diffuse:.2g}",
        [Run(state, mesh, walls)],
        traced(outflow("outlet"), impingement("gauge")),
        thin.denser(state, "inlet"),
    )


def baffle(draw: Draw) -> Job:
    """A drum of radius 1 with a port in each end, and a disc between them."""
    form = thin.form(draw, planar=2, axisymmetric=3, revolved=2)
    length, neck, shield = draw.between(1.2, 2.5), draw.between(0.2, 1), draw.between(0.3, 0.7)
    inlet, outlet = draw.between(0.25, 0.6), draw.between(0.3, 0.6)
    h = form.pick(0.1, 0.33)
    fine = form.pick(0.2, 0.55) * min(inlet, outlet)
    half = [
        Corner(-neck, 0, "inlet", fine),
        Corner(-neck, inlet, "wall", fine),
        Corner(0, inlet, "wall", fine),
        Corner(0, 1, "wall", h),
        Corner(length, 1, "gauge", h),
        Corner(length, outlet, "wall", fine),
        Corner(length + neck, outlet, "outlet", fine),
        Corner(length + neck, 0, "axis", fine),
    ]
    mesh = form.symmetric_mesh(half, disc(length * draw.between(0.3, 0.6), 0.1, shield, 0.6 * h))
    drawn = f"ports {inlet:.2g} and {outlet:.2g}, baffle {shield:.2g}"
    return through_flow(draw, "baffle", drawn, mesh)


def chicane(draw: Draw) -> Job:
    """A box of height 1 with a port in its side, a fin on its floor and a port in its lid."""
    form = thin.form(draw, planar=2, extruded=1)
    length, fin, neck = draw.between(1.8, 3), draw.between(0.3, 0.7), draw.between(0.1, 0.6)
    port, x = draw.between(0.25, 0.5), draw.between(0.5, 0.9)
    h = form.pick(0.07, 0.25)
    fine = form.pick(0.12, 0.36) * port
    outline = [
        Corner(0, 0, "wall", h),
        Corner(x, 0, "wall", h),
        Corner(x, fin, "wall", fine),
        Corner(x + 0.1, fin, "wall", fine),
        Corner(x + 0.1, 0, "wall", h),
        Corner(length, 0, "gauge", h),
        Corner(length, 1, "wall", h),
        Corner(length - 0.2, 1, "wall", fine),
        Corner(length - 0.2, 1 + neck, "outlet", fine),
        Corner(length - 0.2 - port, 1 + neck, "wall", fine),
        Corner(length - 0.2 - port, 1, "wall", fine),
        Corner(0, 1, "wall", h),
        Corner(0, 0.2 + port, "wall", fine),
        Corner(-neck, 0.2 + port, "inlet", fine),
        Corner(-neck, 0.2, "wall", fine),
        Corner(0, 0.2, "wall", fine),
    ]
    return through_flow(draw, "chicane", f"ports {port:.2g}, fin {fin:.2g}", form.mesh(outline))


def necked_drum(length: float, port: float, neck: float, end: str, h: float, fine: float) -> Outline:
    """Half of one of radius 1, with a gauge at x = 0, a side that is the source, and `end` last."""
    return [
        Corner(0, 0, "gauge", h),
        Corner(0, 1, "source", h),
        Corner(length, 1, "wall", h),
        Corner(length, port, "wall", fine),
        Corner(length + neck, port, end, fine),
        Corner(length + neck, 0, "axis", fine),
    ]


def outgassing(draw: Draw) -> Job:
    """A chamber or a long tube of radius 1, with a gauge at one end and a pump at the other."""
    form = thin.form(draw, planar=2, axisymmetric=3, revolved=1)
    length, port = draw.decades(1.5, form.pick(40, 12)), draw.between(0.4, 0.9)
    neck, diffuse = draw.between(0.3, 2), thin.accommodation(draw)
    h, fine = form.pick(0.2, 0.42), form.pick(0.15, 0.4) * port
    half = necked_drum(length, port, neck, "outlet", h, fine)
    state = thin.thin_state(draw, length + neck)
    mass_flow = one_way_flux(state) * form.opening(port, state.size) / (2 + length / 4)
    walls = {
        "source": outgassing_wall(state, mass_flow),
        "outlet": thin.VACUUM,
        "wall": thin.some_wall(draw, state, diffuse),
        "gauge": thin.some_wall(draw, state),
    }
    return Job(
        "outgassing",
        f"length {length:.3g}, port {port:.2g}, accommodation {diffuse:.2g}",
        [Run(state, form.symmetric_mesh(half), walls)],
        traced(impingement("gauge")),
        f"boundary.source.mass_flow={1.3 * mass_flow}",
    )


class Bottle:
    """A vessel in x < 0 whose walls are named `vessel`, with a narrow neck from x = 0 on."""

    def __init__(self, draw: Draw, form: Form) -> None:
        self.hole = draw.decades(0.01, 0.1) if form.round else draw.decades(0.002, 0.03)
        self.neck = self.hole * draw.decades(0.5, 6)
        self.fine = self.hole * form.pick(0.2, 0.45)
        length, h = draw.between(1.5, 3), form.pick(0.2, 0.45)
        # Radii and sizes on a wall around the hole, so that the cells grow steadily.
        radii = [self.hole * 3**k for k in range(1, 6) if self.hole * 3**k < 0.5]
        self.rings = [(r, min(h, r * form.pick(0.25, 0.75))) for r in radii]
        lip = Corner(0, self.hole, "wall", self.fine)
        self.whole = [
            Corner(-length, 0, "vessel", h),
            Corner(-length, 1, "vessel", h),
            Corner(0, 1, "vessel", h),
            *(Corner(0, r, "vessel", size) for r, size in reversed(self.rings)),
            lip,
        ]
        self.axis = [Corner(0, 0, "axis", self.fine)]
        self.cut_off = [Corner(0, 0, "mouth", self.fine), lip]

    def __str__(self) -> str:
        return f"hole {self.hole:.2g}, {self.neck / self.hole:.2g} radii long"


def port(draw: Draw) -> Job:
    """An outgassing vessel, pumped through a small port."""
    form = thin.form(draw, planar=2, axisymmetric=3, revolved=1)
    bottle, state, diffuse = Bottle(draw, form), thin.thin_state(draw, 4), thin.accommodation(draw)
    end = [
        Corner(bottle.neck, bottle.hole, "outlet", bottle.fine),
        Corner(bottle.neck, 0, "axis", bottle.fine),
    ]
    mass_flow = one_way_flux(state) * form.opening(bottle.hole, state.size) / 2
    walls = {"outlet": thin.VACUUM, "wall": thin.some_wall(draw, state, diffuse)}
    source, mouth = {"vessel": outgassing_wall(state, mass_flow)}, {"mouth": thin.reservoir(state)}
    part = Run(state, form.symmetric_mesh(bottle.cut_off + end), walls | mouth)

    def figures(flows: list[Flow]) -> Figures:
        passed = outflow("outlet").of(trace_stand_in(flows[0], part, [outflow("outlet")]))
        found = emission(flows[0], "vessel") / flows[0].total("area", "vessel")
        return {"flux in the vessel": (found, one_way_flux(state) * mass_flow / passed)}

    return Job(
        "port",
        f"{bottle}, accommodation {diffuse:.2g}",
        [Run(state, form.symmetric_mesh(bottle.whole + end + bottle.axis), walls | source)],
        figures,
        f"boundary.vessel.mass_flow={1.3 * mass_flow}",
    )


def side_volume(draw: Draw) -> Job:
    """A closed vessel behind a hole in the end of a duct, whose side has a slot to a pump.

    By reciprocity, its flux over the inlet's is the share of the molecules from the hole that
    reach the inlet, among those that do not come back.
    """
    form = thin.form(draw, planar=2, axisymmetric=3, revolved=1)
    bottle, state, diffuse = Bottle(draw, form), thin.thin_state(draw, 4), thin.accommodation(draw)
    x, h = bottle.neck, form.pick(0.12, 0.35)
    slot, length = draw.between(0.3, 1), draw.between(1.8, 3)
    duct = [
        Corner(x, bottle.hole, "wall", bottle.fine),
        *(Corner(x, r, "wall", size) for r, size in bottle.rings),
        Corner(x, 0.8, "wall", h),
        Corner(x + 0.5, 0.8, "outlet", h),
        Corner(x + 0.5 + slot, 0.8, "wall", h),
        Corner(x + length, 0.8, "inlet", h),
        Corner(x + length, 0, "axis", h),
        Corner(x, 0, "axis", bottle.fine),
    ]
    walls = {"outlet": thin.VACUUM, "wall": thin.some_wall(draw, state, diffuse)}
    forwards = {"inlet": thin.reservoir(state), "vessel": thin.some_wall(draw, state)}
    backwards = {"inlet": thin.VACUUM, "mouth": thin.reservoir(state)}
    part = Run(state, form.symmetric_mesh(bottle.cut_off + duct), walls | backwards)

    def figures(flows: list[Flow]) -> Figures:
        table = trace_stand_in(flows[0], part, [outflow("inlet"), outflow("mouth")])
        share = -outflow("inlet").of(table) / outflow("mouth").of(table)
        found = emission(flows[0], "vessel") / flows[0].total("area", "vessel")
        return {"flux in the vessel": (found, share * one_way_flux(state))}

    return Job(
        "side",
        f"{bottle}, accommodation {diffuse:.2g}",
        [Run(state, form.symmetric_mesh(bottle.whole + duct + bottle.axis), walls | forwards)],
        figures,
        thin.denser(state, "inlet"),
    )


KINDS: Kinds = {baffle: 1, chicane: 1, outgassing: 1, port: 1, side_volume: 1}
