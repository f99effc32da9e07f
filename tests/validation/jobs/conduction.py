"""Heat through gas at rest between plates, cylinders and spheres, from each kind of wall."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import gaps
import published
from draw import Draw, State
from gas import Keys
from job import Figures, Flow, Job, Kinds, Run, agreement, wall

STEFAN_BOLTZMANN = 5.670374419e-8
SHAPES = ("plates", "cylinders", "spheres")


@dataclass(frozen=True)
class Gap:
    """From r = 1 to r = outer, with an area that grows as r^power; in units of the state's size."""

    power: int
    outer: float

    def resistance(self, r: float) -> float:
        return (r - 1, math.log(r), 1 - 1 / r)[self.power]

    def mean(self, value: Callable[[float], float]) -> float:
        radii = [math.pow(self.outer, (i + 0.5) / 400) for i in range(400)]
        volumes = [math.pow(r, self.power + 1) for r in radii]
        return sum(value(r) * volume for r, volume in zip(radii, volumes)) / sum(volumes)

    def inner_wall_seen(self, r: float) -> float:
        """The share of all directions in which a point sees it."""
        return (0.5, math.asin(1 / r) / math.pi, (1 - math.sqrt(1 - r**-2)) / 2)[self.power]


def free_flux(gap: Gap, state: State, inner: float, outer: float) -> float:
    """With no collisions both walls emit one flux of molecules, which the mean density sets."""
    R, seen = state.gas.R, gap.mean(gap.inner_wall_seen)
    molecules = (
        state.rho * math.sqrt(R / (2 * math.pi)) / (seen / inner**0.5 + (1 - seen) / outer**0.5)
    )
    return molecules * (2 + state.gas.degrees / 2) * R * (inner - outer)


def dense_flux(gap: Gap, state: State, inner: float, outer: float) -> float:
    """Fourier's law, linear in the integral of kappa dT, with a temperature jump on each wall.

    A gas with rotation has the monatomic jump, scaled as Smoluchowski's estimate scales. An error
    in it counts a tenth at most, which is the jumps' share of the resistance.
    """
    gas, power = state.gas, 1 + state.gas.omega
    jump = published.jump(gas.model)
    if gas.degrees:
        jump *= gas.kappa(1) / (gas.mu(1) * gas.R) / 3.75 * 4 / (4 + gas.degrees)
    drive = math.pow(inner, power) - math.pow(outer, power)
    p = state.p
    for _ in range(6):
        first, last = (jump * gas.free_path(p, T) / state.size for T in (inner, outer))
        total = first + gap.resistance(gap.outer) + last / gap.outer**gap.power

        def temperature(r: float) -> float:
            return math.pow(
                math.pow(inner, power) - drive * (first + gap.resistance(r)) / total, 1 / power
            )

        p = state.rho * gas.R / gap.mean(lambda r: 1 / temperature(r))
    return gas.kappa(1) * drive / (power * total * state.size)


def heated_wall(draw: Draw, T: float, other: float, flux: float) -> Keys:
    """A wall of any kind that comes to T when it gives the gas this flux."""
    kind = draw.one_of(("isothermal", "heat-flux", "convective", "radiative"))
    # A cooling flux that the gas can barely supply leaves the wall's temperature ill-determined.
    if kind == "isothermal" or (kind == "heat-flux" and T < 0.7 * other):
        return wall(T)
    if kind == "heat-flux":
        return {"type": kind, "heat_flux": flux}
    if kind == "convective":
        ambient = max(T + (T - other) * draw.decades(0.03, 5), T / 2)
        return {
            "type": kind,
            "heat_transfer_coefficient": flux / (ambient - T),
            "ambient_temperature": ambient,
        }
    emissivity = draw.decades(0.03, 1)
    keys: Keys = {"type": kind, "emissivity": emissivity}
    ambient_fourth = T**4 + flux / (emissivity * STEFAN_BOLTZMANN)
    if (T / 2) ** 4 < ambient_fourth < (3 * T) ** 4 and draw.chance(0.6):
        return keys | {"ambient_temperature": ambient_fourth**0.25}
    if flux < 0:
        return wall(T)
    ambient = draw.one_of((3.0, other))
    radiated = emissivity * STEFAN_BOLTZMANN * (T**4 - ambient**4)
    return keys | {"ambient_temperature": ambient, "heat_flux": flux + radiated}


def conduction(draw: Draw) -> Job:
    shape = draw.one_of(SHAPES)
    regime = draw.weighted(
        {"dense": 5, "collisionless": 2, "table" if shape == "plates" else "twin": 2}
    )
    # A small body in rarefied gas sends rays to the far wall, so only dense gas gets a wide gap.
    widest = 4 if regime != "dense" else 1000 if shape == "cylinders" else 30
    sides: dict[str, Keys] = {}
    if shape == "plates":
        sides = draw.one_of((gaps.PERIODIC, gaps.PERIODIC, gaps.MIRRORS))
        gap, meshes = Gap(0, 2), [gaps.plates(draw, sides is gaps.PERIODIC).mesh()]
    else:
        body = (
            gaps.spheres(draw, 2, widest, 1)
            if shape == "spheres"
            else gaps.cylinders(draw, widest, draw.chance(0.5))
        )
        gap, meshes = Gap(SHAPES.index(shape), body.outer), [body.mesh()]
        if regime == "twin":
            meshes.append(gaps.on_other_cells(body).mesh())

    # The table is for weak heating, about the mean state.
    strong = regime != "table" and draw.chance(0.6)
    ratio = draw.decades(1.3, 4) if strong else 1 + draw.decades(1e-4, 0.05)
    ratio = ratio if draw.chance(0.75) else 1 / ratio
    low, high = {"dense": (60 * max(1, ratio), 1e4), "collisionless": (1e-6, 1e-3)}.get(
        regime, (0.03, 30)
    )
    delta = draw.decades(low, high) / min(1, gap.outer - 1)
    state = draw.state(draw.gas(monatomic=regime == "table"), delta, closed=True, hottest=400)
    outer = state.T if strong else 2 * state.T / (1 + ratio)
    inner = outer * ratio

    walls = {"inner": wall(inner), "outer": wall(outer)} | sides
    drawn = f"{regime}, T ratio {ratio:.5g}" + f", radii 1 to {gap.outer:.4g}" * bool(gap.power)
    spoiler = f"boundary.outer.temperature={outer + 0.3 * (inner - outer)}"
    if regime == "twin":
        runs = [Run(state, mesh, walls) for mesh in meshes]
        return Job(
            shape,
            drawn,
            runs,
            agreement("heat flux", lambda flow: flow.heat_flux("inner")),
            spoiler,
        )

    flux = (dense_flux if regime == "dense" else free_flux)(gap, state, inner, outer)
    if regime == "table":
        flux *= published.plate_heat(state.gas.model, delta)
    walls["inner"] = heated_wall(draw, inner, outer, flux)

    def figures(flows: list[Flow]) -> Figures:
        return {
            "heat flux": (-flows[0].heat_flux("inner"), flux),
            "at the outer wall": (flows[0].heat_flux("outer"), flux / gap.outer**gap.power),
            "T_w rise": (flows[0].mean("T_w", "inner") - outer, inner - outer),
        }

    return Job(
        shape,
        f"{drawn}, {walls['inner']['type']}",
        [Run(state, meshes[0], walls)],
        figures,
        spoiler,
    )


KINDS: Kinds = {conduction: 1}
