"""Thermal creep along ducts. A wall takes one temperature, so it is cut into named pieces."""

import math

import endless_channel
import published
from draw import Draw, State
from ducts import COSTLY, RAYS, lay_out, section, short_section
from gas import Keys
from job import Figures, Flow, Job, Kinds, Run, opening, wall
from sketch import refined
from straight import Straight

# A tube takes the thermal slip alone. The next term in 1 / delta is under 1% of it from here on.
DENSE_TUBE = 300
# Unstructured cells are short, and only from here on are those at the ends many free paths long.
DENSE_FREE = 1000


def ramp(duct: Straight, T: float, rise: float) -> dict[str, Keys]:
    """Each piece takes its temperature from a line through T that rises by that share."""
    duct.walls = ("wall#", "wall#")
    return {
        f"wall{i}": wall(T * (1 + rise * ((i + 0.5) / duct.pieces - 0.5)))
        for i in range(duct.pieces)
    }


def creep_rate(duct: Straight, state: State) -> float:
    prandtl = state.gas.prandtl_translation
    if duct.shape == "tube":
        return endless_channel.thermal_slip(prandtl) / state.delta
    return endless_channel.creep_rate(state.delta, prandtl)


def heated_duct(draw: Draw, closed: bool) -> tuple[Straight, State, float]:
    """A piece is one cell long, so the steps stand for a smooth rise."""
    shape = draw.weighted({"channel": 3, "tube": 1})
    cells = draw.weighted({"quad": 8, "cut": 8, "free": 3, "hex": 1, "prism": 1})
    lowest = max(
        COSTLY.get(cells, 0.1), DENSE_TUBE * (shape == "tube"), DENSE_FREE * (cells == "free")
    )
    delta = draw.decades(lowest, 1e4)
    state = draw.state(draw.gas(bgk=shape == "channel"), delta, closed)
    duct = section(draw, shape, cells, may_turn=delta >= RAYS and shape == "channel")
    if cells == "free":
        duct.across = 12 if shape == "channel" else 9
        lay_out(draw, duct, 6, 0, 0)
    else:
        lay_out(
            draw, duct, max(10, 400 / math.sqrt(delta)), *((10, 12) if duct.solid else (24, 40))
        )
    duct.pieces = refined(duct.along)
    # The answers are those of the mean temperature, whose error goes as the square of the rise.
    return duct, state, draw.sign() * draw.decades(1e-3, 0.1)


def open_ends(draw: Draw) -> Job:
    """The flow between equal pressures."""
    duct, state, rise = heated_duct(draw, closed=False)
    boundaries = ramp(duct, state.T, rise)
    # If the rise goes on to the ends, heat crosses them. Where the end cells are not many free
    # paths long, that changes the pressure in truth, so there the ends are as warm as their pieces.
    # A piece keeps the heat from an end only if it is long.
    piece = duct.length / duct.along
    crossed = piece < 2 or (state.delta * piece > 50 and draw.chance(0.7))
    whole = rise if crossed else rise * (1 - 1 / duct.pieces)
    for name, side in (("inlet", -0.5), ("outlet", 0.5)):
        boundaries[name] = opening("pressure", state.p, state.T * (1 + side * whole))

    def figures(flows: list[Flow]) -> Figures:
        scale = duct.area(state.size) * state.p * whole / (duct.length * state.speed)
        return {"flow": (flows[0].total("mass_out", "outlet"), creep_rate(duct, state) * scale)}

    return Job(
        f"open-{duct.shape}",
        f"length {duct.length:.3g}, rise {rise:.2g}" + ", heat crosses the ends" * crossed,
        [Run(state, duct.mesh(), boundaries)],
        figures,
        f"boundary.outlet.pressure={state.p * (1 + 2 * whole / (3 + state.delta) ** 2)}",
    )


def closed_ends(draw: Draw) -> Job:
    """The thermomolecular exponent, d ln p / d ln T = G_T / G_P, over the middle of the duct."""
    duct, state, rise = heated_duct(draw, closed=True)
    boundaries = ramp(duct, state.T, rise)
    boundaries |= {
        "inlet": wall(state.T * (1 - rise / 2)),
        "outlet": wall(state.T * (1 + rise / 2)),
    }
    first = duct.pieces * 3 // 10
    ends = f"wall{first}", f"wall{duct.pieces - 1 - first}"

    def figures(flows: list[Flow]) -> Figures:
        p = [flows[0].mean("p", name) for name in ends]
        T = [float(boundaries[name]["temperature"]) for name in ends]
        right = creep_rate(duct, state) / published.poiseuille(
            duct.shape, state.gas.model, state.delta
        )
        return {"exponent": (math.log(p[1] / p[0]) / math.log(T[1] / T[0]), right)}

    return Job(
        f"closed-{duct.shape}",
        f"length {duct.length:.3g}, rise {rise:.2g}",
        [Run(state, duct.mesh(), boundaries)],
        figures,
        f"boundary.{ends[1]}.temperature={state.T}",
    )


def onsager(draw: Draw) -> Job:
    """Between reservoirs, the mass that heating drives gives the heat that pressure drives.

    With small shares theta and pi by which each boundary's T and p are raised, in a run for each,
    the sum of pi R T mass_out in the first run equals that of theta (energy out - cp T mass_out) in
    the second.
    """
    duct = short_section(draw, draw.one_of(("channel", "tube")), draw.between(1, 3))
    duct.pieces, duct.waist = 2, 1
    duct.along += duct.along % 2
    state = draw.state(draw.gas(), draw.decades(0.1, 5), closed=False)
    p, T, rise, drop = state.p, state.T, draw.decades(1e-4, 3e-3), draw.decades(1e-4, 3e-3)
    heated, pushed = ramp(duct, T, 2 * rise), ramp(duct, T, 0)
    for name, side in (("inlet", -0.5), ("outlet", 0.5)):
        heated[name] = opening("far-field", p, T * (1 + side * rise))
        pushed[name] = opening("far-field", p * (1 - side * drop), T)

    def figures(flows: list[Flow]) -> Figures:
        def heat(name: str) -> float:
            energy = flows[1].total("Q_out", name) + flows[1].total("work_out", name)
            return energy - state.gas.cp * T * flows[1].total("mass_out", name)

        carried = sum(
            (float(keys["temperature"]) / T - 1) * heat(name) for name, keys in heated.items()
        )
        return {
            "reciprocity": (
                flows[0].total("mass_out", "outlet"),
                -carried / (drop * state.gas.R * T),
            )
        }

    mesh = duct.mesh()
    return Job(
        f"onsager-{duct.shape}",
        f"length {duct.length:.2g}",
        [Run(state, mesh, heated), Run(state, mesh, pushed)],
        figures,
        f"boundary.outlet.temperature={T * (1 + 2 * rise)}",
    )


KINDS: Kinds = {open_ends: 3, closed_ends: 3, onsager: 1}
