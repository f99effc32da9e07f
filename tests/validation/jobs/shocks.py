"""Normal shocks between their Rankine-Hugoniot states, pinned by the mean density."""

import itertools
import math
from dataclasses import replace

from draw import Draw
from gas import Keys
from job import Figures, Flow, Job, Kinds, Run, opening, vector
from sketch import Frame, middle_cell
from straight import DIAGONALS, Straight


def strip(draw: Draw, mach: float) -> tuple[Straight, float]:
    """The mesh, and its height in upstream free paths. About ten cells lie in the shock's thickness."""
    cells = draw.weighted({"quad": 4, "cut": 4, "free": 1})
    # A weak shock is thick, and the fast molecules of a strong one run far upstream.
    length = 50 + 14 / (mach - 1) + 5 * mach
    step = 0.35 + 0.2 / (mach - 1)
    duct = Straight("channel", cells, 1, walls=("bottom", "top"), diagonal=draw.one_of(DIAGONALS))
    duct.waist = 6
    duct.along = math.ceil(length * middle_cell(1, duct.waist) / step)
    step = length * middle_cell(duct.along, duct.waist)
    height = step * (2 if cells == "free" else draw.stretch())
    duct.across = 2 if cells == "free" else 1
    duct.length = length / height
    return duct, height


def thickness(flow: Flow, duct: Straight, size: float, before: float, after: float) -> float:
    """The distance over which the density rises from a fifth to four fifths of its jump."""
    ends = [",".join(map(repr, duct.frame(x * size, 0.5 * size))) for x in (0, duct.length)]
    line = flow.numbers("line", *ends, "--points", "2001", "--columns", "s,rho")
    rise = [min(0.8, max(0.2, (point["rho"] - before) / (after - before))) for point in line]
    # Each step counts by the share of it that lies between the two levels.
    return sum(
        (b["s"] - a["s"]) * ((high - low) * (after - before) / (b["rho"] - a["rho"]))
        for (a, low), (b, high) in itertools.pairwise(zip(line, rise))
        if high != low
    )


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
            "outlet": opening("far-field", p_after, T_after, velocity=vector(duct.frame(u / squeeze))),
        }
        sections: dict[str, Keys] = {
            "reference": {"speed": u, "direction": vector(duct.frame(1))},
            "solver": {"mean_density": rho * (1 + squeeze) / 2},
        }
        return Run(state, duct.mesh(), ends | sides, sections)

    twin = replace(duct, cells="quad", frame=Frame())

    def figures(flows: list[Flow]) -> Figures:
        nx, ny, _ = duct.frame(1)
        cells = sorted(flows[0].numbers("cells"), key=lambda cell: cell["x"] * nx + cell["y"] * ny)
        mass, momentum, energy = [], [], []
        for cell in cells:
            v = cell["ux"] * nx + cell["uy"] * ny
            stress = cell["sigma_xx"] * nx**2 + 2 * cell["sigma_xy"] * nx * ny + cell["sigma_yy"] * ny**2
            enthalpy = gas.R * (5 * cell["T"] + gas.degrees * cell["T_rot"]) / 2 + v * v / 2
            mass.append(cell["rho"] * v)
            momentum.append(mass[-1] * v + cell["rho"] * gas.R * cell["T"] + stress)
            energy.append(mass[-1] * enthalpy + stress * v + cell["qx"] * nx + cell["qy"] * ny)

        def worst(values: list[float], right: float) -> tuple[float, float]:
            return max(values, key=lambda value: abs(value - right)), right

        found = {
            "rho before": (cells[len(cells) // 20]["rho"], rho),
            "rho after": (cells[-len(cells) // 20]["rho"], squeeze * rho),
            "T after": (cells[-len(cells) // 20]["T"], T_after),
            "mass flux": worst(mass, rho * u),
            "momentum flux": worst(momentum, rho * u * u + state.p),
            "energy flux": worst(energy, rho * u * (gas.cp * state.T + u * u / 2)),
        }
        if twinned:
            own, other = (thickness(f, d, state.size, rho, squeeze * rho) for f, d in zip(flows, (duct, twin)))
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
