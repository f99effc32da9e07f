"""Flow driven by pressure through channels and tubes."""

import math
from dataclasses import replace

import published
from draw import Draw, State
from job import Figures, Flow, Job, Kinds, Run, agreement, opening, wall
from sketch import SOLID, Frame, graded
from straight import DIAGONALS, Straight

# Below this delta the few directions that run along a long duct carry its flow, and a velocity grid
# has them only if the duct lies along an axis. Such ducts are not turned.
RAYS = 0.3
# In 3D a long duct takes some 10,000 velocities. To keep the jobs cheap, one below this delta is a
# quarter of a tube.
COSTLY = {"hex": 3, "prism": 10, "tet": 50}
# The tables leave out inertia: its share of the pressure drop, and the Mach and Reynolds numbers.
MOST_INERTIA, MOST_MACH, MOST_REYNOLDS = 0.005, 0.1, 50


def section(draw: Draw, shape: str, cells: str, may_turn: bool = True) -> Straight:
    """A section that resolves Poiseuille's profile to about 1%, and its orientation."""
    duct = Straight(shape, cells, 16 if shape == "channel" else 10, diagonal=draw.one_of(DIAGONALS))
    turn = may_turn and draw.chance(0.6)
    if cells in SOLID and shape == "tube":
        duct.across = 8 if cells == "freetet" else 7
        duct.quarter = not turn
        duct.frame = draw.swap_axes(3) if duct.quarter else draw.turn_in_space()
        return duct
    if cells != "free":
        duct.bump = draw.between(0.3, 0.7)
    if shape == "channel":
        duct.frame = draw.turn_about_z() if turn else draw.swap_axes(2)
    return duct


def lay_out(draw: Draw, duct: Straight, shortest: float, along: int, most_along: int) -> None:
    """Draws the stretching, and sets the length and the cells along it to suit."""
    if duct.cells.startswith("free"):
        duct.length, duct.along = shortest, round(shortest * duct.across)
        return

    def length(count: int, stretch: float) -> float:
        return stretch * duct.wall_cell / max(graded(count, duct.taper))

    stretch = draw.stretch(shortest / length(most_along, 1))
    while length(along, stretch) < shortest * (1 - 1e-9):
        along += 1
    duct.length, duct.along = length(along, stretch), along


def mass_flow(duct: Straight, state: State, drop: float) -> float:
    """The outlet is lower by the share `drop`, and each section acts as in an endless duct."""
    deltas = [state.delta * (1 - drop * (i + 0.5) / 50) for i in range(50)]
    rate = sum(published.poiseuille(duct.shape, state.gas.model, delta) for delta in deltas) / 50
    return rate * duct.area(state.size) * state.p * drop / (duct.length * state.speed)


def is_slow(duct: Straight, state: State, drop: float, fed: bool) -> bool:
    """Inertia acts as the gas expands, and as a fed, flat profile turns into a parabola."""
    flux = mass_flow(duct, state, drop) / duct.area(state.size)
    mach = flux / (state.rho * (1 - drop)) / math.sqrt(state.gas.R * state.T)
    inertia = (mach * (1 - drop)) ** 2 * (fed - 4 * math.log1p(-drop)) / (drop * (2 - drop))
    return (
        inertia < MOST_INERTIA and mach < MOST_MACH and flux * state.size / state.mu < MOST_REYNOLDS
    )


def long_duct(draw: Draw) -> Job:
    """Against the tables of Poiseuille flow, which hold if the ends add under 1% to the length."""
    shape = draw.one_of(("channel", "tube"))
    cells = draw.weighted(
        {"quad": 12, "cut": 15, "free": 7, "hex": 2, "prism": 2, "tet": 2, "freetet": 1}
    )
    free = cells.startswith("free")
    # Unstructured cells fill only a short duct, whose ends matter unless the gas is dense.
    delta = draw.decades(200 if free else 0.1, 1e4)
    steep = not free and cells not in SOLID and draw.chance(0.45)
    fed = not free and cells not in SOLID and draw.chance(0.3)
    drop = 1 - 1 / draw.decades(1.5, 10) if steep else draw.decades(1e-5, 0.05)
    delta = max(delta, 0.1 / (1 - drop))
    least = delta * (1 - drop)
    if cells == "freetet" or least < COSTLY.get(cells, 0):
        shape = "tube"

    state = draw.state(draw.gas(bgk=shape == "channel"), delta, closed=False)
    duct = section(
        draw, shape, cells, may_turn=least >= COSTLY.get(cells, RAYS) and cells != "freetet"
    )
    shortest = max(2, 300 / max(least, math.sqrt(least)), 100 * (fed or steep))
    if steep:
        duct.taper = max(0.1, (1 - drop) ** 1.2) if delta > 3 else 0.5
        lay_out(draw, duct, max(shortest, min(delta / 2, 400)), draw.one_of((30, 50, 80)), 80)
    else:
        lay_out(draw, duct, shortest, *((5, 8) if duct.solid else (draw.one_of((12, 24, 48)), 48)))
    while not is_slow(duct, state, drop, fed):
        drop *= 0.9

    flow = mass_flow(duct, state, drop)
    low = state.p * (1 - drop)
    inlet = opening("pressure", state.p, state.T)
    if fed:
        inlet = {"type": "mass-flow", "mass_flow": flow, "temperature": state.T}
    ends = {"inlet": inlet, "outlet": opening("pressure", low, state.T), "wall": wall(state.T)}

    def figures(flows: list[Flow]) -> Figures:
        found = {"flow": (flows[0].total("mass_out", "outlet"), flow)}
        if fed:
            found["drop"] = (flows[0].mean("p", "inlet") - low, state.p - low)
        return found

    return Job(
        shape + "-fed" * fed,
        f"length {duct.length:.3g}, pressure drop {drop:.2g}",
        [Run(state, duct.mesh(), ends)],
        figures,
        f"boundary.inlet.mass_flow={flow * 1.3}"
        if fed
        else f"boundary.outlet.pressure={(state.p + low) / 2}",
    )


def short_section(draw: Draw, shape: str, length: float, solid: bool = False) -> Straight:
    """Between reservoirs the flow changes as fast along the duct as across it."""
    duct = section(draw, shape, draw.one_of(SOLID if solid else ("quad", "cut", "free")))
    if solid:
        duct.across = 4
    duct.length, duct.along = length, round(length * duct.across)
    if duct.cells in ("quad", "cut"):
        duct.along, duct.waist = round(10 + 4 * length), 0.25
    return duct


def clausing(draw: Draw) -> Job:
    """Against the transmission probabilities of collisionless flow into a vacuum."""
    row = draw.one_of([row for row in published.rows("clausing") if 1 <= float(row["length"]) <= 4])
    tube = row["shape"] == "tube"
    duct = short_section(
        draw, "tube" if tube else "channel", float(row["length"]), tube and draw.chance(0.7)
    )
    state = draw.state(draw.gas(), draw.decades(1e-6, 1e-3), closed=False)
    flow = (
        float(row["transmission"])
        * duct.area(state.size)
        * state.p
        / (math.sqrt(math.pi) * state.speed)
    )
    ends = {"inlet": opening("far-field", state.p, state.T), "wall": wall(state.T)}
    return Job(
        "clausing",
        f"{duct.shape} of length {duct.length:g}",
        [Run(state, duct.mesh(), ends | {"outlet": {"type": "vacuum"}})],
        lambda flows: {"flow": (flows[0].total("mass_out", "outlet"), flow)},
        f"boundary.inlet.pressure={1.3 * state.p}",
    )


def slot(draw: Draw) -> Job:
    """A short channel between reservoirs carries the same flow after a turn, and on other cells."""
    duct = short_section(draw, "channel", draw.between(1, 3))
    duct.frame = draw.turn_about_z()
    twin = replace(duct, cells="quad", frame=Frame())
    state = draw.state(draw.gas(), draw.decades(0.1, 10), closed=False)
    drop = draw.decades(0.01, 0.9)
    ends = {
        "inlet": opening("far-field", state.p, state.T),
        "outlet": opening("far-field", state.p * (1 - drop), state.T),
        "wall": wall(state.T),
    }
    return Job(
        "slot",
        f"length {duct.length:.2g}, pressure drop {drop:.2g}",
        [Run(state, duct.mesh(), ends), Run(state, twin.mesh(), ends)],
        agreement("flow", lambda flow: flow.total("mass_out", "outlet")),
        f"boundary.outlet.pressure={state.p * (1 - drop / 2)}",
    )


KINDS: Kinds = {long_duct: 12, clausing: 1, slot: 1}
