"""Shear between sliding plates and turning cylinders, too slow to heat the gas."""

import math

import gaps
import published
from draw import Draw, State
from job import Figures, Flow, Job, Kinds, Run, agreement, vector, wall

# Heating by friction changes the stress by under 0.5% up to this share of the molecules' speed.
FASTEST = 0.15
# Between cylinders, Taylor's vortices begin above 40.
MOST_REYNOLDS = 30


def sliding_speed(draw: Draw, state: State, gap: float) -> float:
    fastest = min(FASTEST, MOST_REYNOLDS / (2 * state.delta * gap))
    return draw.sign() * state.speed * fastest * draw.decades(1e-3, 1)


def free_stress(state: State, speed: float) -> float:
    return state.p * speed / (math.sqrt(math.pi) * state.speed)


def plates(draw: Draw) -> Job:
    """Against the table; with no collisions, also between partly specular walls."""
    gap = gaps.plates(draw, periodic=True)
    free = draw.chance(0.15)
    state = draw.state(
        draw.gas(), draw.decades(1e-5, 1e-3) if free else draw.decades(0.01, 1e4), closed=True
    )
    diffuse = draw.between(0.5, 1) if free else 1
    speed, share = sliding_speed(draw, state, 1), draw.one_of((0.5, 1))
    walls = {
        name: wall(state.T, velocity=vector(gap.frame(part * speed)), accommodation=diffuse)
        for name, part in (("inner", share - 1), ("outer", share))
    }
    stress = free_stress(state, speed) * published.couette(state.delta) * diffuse / (2 - diffuse)

    def figures(flows: list[Flow]) -> Figures:
        along, flow = gap.frame(1), flows[0]
        shear = [
            sum(flow.mean(f"tau_{x}", name) * a for x, a in zip("xyz", along)) for name in walls
        ]
        return {"stress": (shear[0], stress), "on the other plate": (shear[1], -stress)}

    return Job(
        "plates",
        f"speed {speed / state.speed:.2g}" + f", accommodation {diffuse:.2f}" * free,
        [Run(state, gap.mesh(), walls | gaps.PERIODIC)],
        figures,
        f"boundary.outer.velocity={vector(gap.frame((share + 0.3) * speed))}",
    )


def cylinders(draw: Draw) -> Job:
    """The torque: with slip, with no collisions, and in between against other cells."""
    regime = draw.weighted({"slip": 4, "collisionless": 1, "twin": 1})
    gap = gaps.cylinders(draw, 4, whole=True)
    if regime != "slip":
        # Molecules from afar see the polygon's corners; that error falls as the square of this.
        gap.around = max(gap.around, 16)
    b, width = gap.outer, min(1, gap.outer - 1)
    # With slip, the next term is under 0.5% from 30 free paths on.
    low, high = {"slip": (30, 1e4), "collisionless": (1e-6, 1e-3), "twin": (0.1, 10)}[regime]
    state = draw.state(draw.gas(), draw.decades(low, high) / width, closed=True)
    turning = draw.one_of(("inner", "outer"))
    rate = sliding_speed(draw, state, b - 1) / (state.size * (b if turning == "outer" else 1))
    walls = {"inner": wall(state.T), "outer": wall(state.T)}
    walls[turning]["angular_velocity"] = rate

    runs = [Run(state, gap.mesh(), walls)]
    drawn = (
        f"{regime}, radii 1 to {b:.4g}, {turning} turns at {rate * state.size / state.speed:.2g}"
    )
    spoiler = f"boundary.{turning}.angular_velocity={1.3 * rate}"
    if regime == "twin":
        runs.append(Run(state, gaps.on_other_cells(gap).mesh(), walls))
        return Job(
            "cylinders", drawn, runs, agreement("torque", lambda f: f.total("Mz", "inner")), spoiler
        )

    relative = rate if turning == "outer" else -rate
    if regime == "slip":
        slip = published.slip(state.gas.model) / state.delta
        stress = 2 * state.mu * relative / (1 - b**-2 + 2 * slip * (1 + b**-3))
    else:
        stress = free_stress(state, relative * state.size)
    torque = 2 * math.pi * state.size**2 * stress
    return Job(
        "cylinders", drawn, runs, lambda f: {"torque": (f[0].total("Mz", "inner"), torque)}, spoiler
    )


KINDS: Kinds = {plates: 1, cylinders: 1}
