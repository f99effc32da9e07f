"""Normal shocks between their Rankine-Hugoniot states, pinned by the mean density."""

import itertools
import math
from dataclasses import replace
from statistics import fmean

from draw import Draw
from gas import Gas, Keys
from job import Figures, Flow, Job, Kinds, Run, opening, vector
from sketch import Frame, middle_cell, refined
from straight import DIAGONALS, Straight


def strip(draw: Draw, mach: float) -> tuple[Straight, float]:
    """The mesh, and its height in upstream free paths."""
    cells = draw.weighted({"quad": 4, "cut": 4, "free": 1})
    # A weak shock is thick, and the fast molecules of a strong one run far upstream.
    length = 50 + 14 / (mach - 1) + 5 * mach
    # Tall triangles have a larger error than quadrilaterals, so they get half the step.
    step = (0.25 + 0.2 / (mach - 1)) / (2 if cells == "cut" else 1)
    duct = Straight("channel", cells, 1, walls=("bottom", "top"), diagonal=draw.one_of(DIAGONALS))
    duct.waist = 6
    duct.along = math.ceil(length * middle_cell(1, duct.waist) / step)
    step = length * middle_cell(duct.along, duct.waist)
    duct.across = 2 if cells == "free" else 1
    height = duct.across * step * (1 if cells == "free" else draw.stretch())
    duct.length = length / height
    return duct, height


def profile(flow: Flow, duct: Straight, gas: Gas) -> list[dict[str, float]]:
    """The state and the three fluxes along the strip, as means over its height."""
    nx, ny, _ = duct.frame(1)
    cells = flow.numbers("cells")
    for cell in cells:
        u = cell["ux"] * nx + cell["uy"] * ny
        stress = (
            cell["sigma_xx"] * nx**2 + 2 * cell["sigma_xy"] * nx * ny + cell["sigma_yy"] * ny**2
        )
        enthalpy = gas.R * (5 * cell["T"] + gas.degrees * cell["T_rot"]) / 2 + u * u / 2
        heat = cell["qx"] * nx + cell["qy"] * ny
        cell["s"] = cell["x"] * nx + cell["y"] * ny
        cell["mass"] = cell["rho"] * u
        cell["momentum"] = cell["rho"] * (u * u + gas.R * cell["T"]) + stress
        cell["energy"] = cell["mass"] * enthalpy + stress * u + heat
    cells.sort(key=lambda cell: cell["s"])
    count = round(len(cells) / refined(duct.along))
    columns = [cells[i : i + count] for i in range(0, len(cells), count)]
    return [
        {key: fmean([c[key] for c in column], [c["volume"] for c in column]) for key in column[0]}
        for column in columns
    ]


def thickness(line: list[dict[str, float]], before: float, after: float) -> float:
    """The distance over which the density lies between a fifth and four fifths of its jump."""
    low, high = (before + share * (after - before) for share in (0.2, 0.8))

    def within(a: float, b: float) -> float:
        return (min(high, max(low, b)) - min(high, max(low, a))) / (b - a) if a != b else 0

    return sum((b["s"] - a["s"]) * within(a["rho"], b["rho"]) for a, b in itertools.pairwise(line))


def shock(draw: Draw) -> Job:
    """No table holds for these models to 1%, so the thickness is checked against other cells."""
    mach = draw.decades(1.2, 9)
    duct, height = strip(draw, mach)
    gas = draw.gas()
    state = draw.state(gas, height, closed=False, hottest=300)
    sides: dict[str, Keys] = {"bottom": {"type": "symmetry"}, "top": {"type": "symmetry"}}
    duct.frame = draw.swap_axes(2)
    if draw.chance(0.4):
        sides, duct.frame = {"bottom": {"type": "periodic", "partner": "top"}}, draw.turn_about_z()
    twinned = duct.cells != "quad" and draw.chance(0.5)

    gamma, rho = gas.gamma, state.rho
    u = mach * math.sqrt(gamma * gas.R * state.T)
    squeeze = (gamma + 1) * mach**2 / ((gamma - 1) * mach**2 + 2)
    p_after = state.p * (2 * gamma * mach**2 - gamma + 1) / (gamma + 1)
    T_after = p_after / (squeeze * rho * gas.R)

    def run(duct: Straight) -> Run:
        ends = {
            "inlet": opening("far-field", state.p, state.T),
            "outlet": opening(
                "far-field", p_after, T_after, velocity=vector(duct.frame(u / squeeze))
            ),
        }
        sections: dict[str, Keys] = {
            "reference": {"speed": u, "direction": vector(duct.frame(1))},
            "solver": {"mean_density": rho * (1 + squeeze) / 2},
        }
        return Run(state, duct.mesh(), ends | sides, sections)

    twin = replace(duct, cells="quad", frame=Frame())

    def figures(flows: list[Flow]) -> Figures:
        lines = [profile(flow, mesh, gas) for flow, mesh in zip(flows, (duct, twin))]
        line, margin = lines[0], len(lines[0]) // 20

        def worst(key: str, right: float) -> tuple[float, float]:
            return max((point[key] for point in line), key=lambda flux: abs(flux - right)), right

        found = {
            "rho before": (line[margin]["rho"], rho),
            "rho after": (line[-margin]["rho"], squeeze * rho),
            "T after": (line[-margin]["T"], T_after),
            "mass flux": worst("mass", rho * u),
            "momentum flux": worst("momentum", rho * u * u + state.p),
            "energy flux": worst("energy", rho * u * (gas.cp * state.T + u * u / 2)),
        }
        if twinned:
            own, other = (thickness(line, rho, squeeze * rho) for line in lines)
            found["thickness against the twin"] = own, other
        return found

    return Job(
        "normal",
        f"Kn on the strip's height, Mach {mach:.3g}",
        [run(duct), run(twin)] if twinned else [run(duct)],
        figures,
        f"boundary.inlet.pressure={1.3 * state.p}",
    )


KINDS: Kinds = {shock: 1}
