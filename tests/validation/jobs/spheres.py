"""The drag of a sphere in a slow stream, inside a concentric far field."""

import math

import gaps
import published
from draw import Draw, State
from endless_channel import solve
from gas import Keys
from job import Flow, Job, Kinds, Run, agreement, opening, vector, wall


def stokes_drag(state: State, speed: float, b: float) -> float:
    """Stokes flow with slip on the sphere, and the stream's velocity at the radius b.

    The stream function is f(r) sin^2(theta) / 2, with f = A / r + B r + C r^2 + D r^4. The far
    field slips too, which changes the drag by a share of the order of 1 / (delta b^2).
    """
    slip = published.slip(state.gas.model) / state.delta
    powers = (-1, 1, 2, 4)
    conditions = [
        [1.0 for n in powers],
        [n - slip * n * (n - 3) for n in powers],
        [math.pow(b, n - 2) for n in powers],
        [n * math.pow(b, n - 2) for n in powers],
    ]
    B = solve(conditions, [[0], [0], [1], [2]])[1][0]
    return -4 * math.pi * state.mu * state.size * speed * B


def epstein_drag(state: State, speed: float, diffuse: float) -> float:
    mean_speed = 2 * state.speed / math.sqrt(math.pi)
    return (
        4
        / 3
        * math.pi
        * state.size**2
        * state.rho
        * mean_speed
        * speed
        * (1 + diffuse * math.pi / 8)
    )


def sphere(draw: Draw) -> Job:
    regime = draw.weighted({"stokes": 4, "epstein": 2, "twin": 1})
    gap = gaps.spheres(draw, *((4, 12) if regime == "stokes" else (2, 4)), quadrants=2)
    low, high = {"stokes": (50, 3000), "epstein": (1e-6, 1e-3), "twin": (0.1, 10)}[regime]
    state = draw.state(draw.gas(), draw.decades(low, high), closed=False)
    # Inertia adds under 0.5% up to a Reynolds number of 1 on the far field's radius.
    fastest = min(0.1, 1 / (2 * state.delta * gap.outer))
    speed = draw.sign() * state.speed * fastest * draw.decades(0.03, 1)
    diffuse = draw.between(0.5, 1) if regime == "epstein" and draw.chance(0.4) else 1

    meshes = [gap.mesh()]
    if regime == "twin":
        meshes.append(gaps.on_other_cells(gap).mesh())
    runs = []
    for mesh in meshes:
        stream: Keys = {
            "speed": abs(speed),
            "direction": vector(mesh.frame(math.copysign(1, speed))),
        }
        walls = {
            "inner": wall(state.T, accommodation=diffuse),
            "outer": opening("far-field", state.p, state.T),
        }
        runs.append(Run(state, mesh, walls, {"reference": stream}))

    def drag(flow: Flow) -> float:
        solid = flow.info["dimension"] == "3"
        return flow.force("inner", gap.frame(4) if solid else (1,))

    right = (
        stokes_drag(state, speed, gap.outer)
        if regime == "stokes"
        else epstein_drag(state, speed, diffuse)
    )
    return Job(
        regime,
        f"far field at {gap.outer:.2g}, speed {speed / state.speed:.2g}, "
        f"accommodation {diffuse:.2g}",
        runs,
        agreement("drag", drag)
        if regime == "twin"
        else lambda flows: {"drag": (drag(flows[0]), right)},
        f"reference.speed={1.3 * abs(speed)}",
    )


KINDS: Kinds = {sphere: 1}
