#!/usr/bin/env python3
"""Usage: endless_channel.py DELTA [PRANDTL]

Prints the flow rates G_P and G_T of an endless channel with diffuse walls, by a method that has
nothing in common with gsis-solve. The mass flow is

    (G_T dT / T - G_P dp / p) p H^2 / (sqrt(2 R T) dx).

Shakhov's model is linearised and integrated over the velocities along the walls. That leaves two
functions of y and of the speed c towards the wall. The parts of them that are even in c obey

    E - (c / delta)^2 E'' = S,        E + (c / delta) E' = 0 on the wall,

    S_1 = u + (c^2 - 1/2) b - X_P / (2 delta),        S_2 = 2 b,

    b = 2/5 (1 - Pr) q - X_T / (2 delta),

with the velocity u = <E_1> and the heat flux q = <(c^2 - 1/2) E_1 + E_2>. X_P and X_T are the
gradients of ln p and ln T, and <> is the mean under exp(-c^2). Rotation takes no part in this flow,
so Pr is that of the translational heat flux.
"""

import functools
import itertools
import math
import sys

Matrix = list[list[float]]

# With these the flow rates are within 0.03% of those on twice as many.
NODES = 60
SPEEDS = [math.exp(1.6 - 0.25 * i) for i in range(44)]
# Beyond this, two terms of the series in 1 / delta are better than the grid.
DENSE = 100.0


def solve(matrix: Matrix, sides: Matrix) -> Matrix:
    """Gauss-Jordan elimination; `sides` has a column for each right-hand side."""
    rows = [row + side for row, side in zip(matrix, sides)]
    for i in range(len(rows)):
        best = max(range(i, len(rows)), key=lambda r: abs(rows[r][i]))
        rows[i], rows[best] = rows[best], rows[i]
        pivot = rows[i] = [x / rows[i][i] for x in rows[i]]
        for r, row in enumerate(rows):
            if r != i and (factor := row[i]):
                rows[r] = [x - factor * y for x, y in zip(row, pivot)]
    return [row[len(rows) :] for row in rows]


def response(steps: list[float], widths: list[float], path: float) -> Matrix:
    """E at each node, from the wall to the middle, for a unit S at each node; path = c / delta."""
    links = [path**2 / step for step in steps]
    diagonal = [width + a + b for width, a, b in zip(widths, [path, *links], [*links, 0])]
    rows = [[width * (i == j) for j in range(NODES)] for i, width in enumerate(widths)]
    for i, link in enumerate(links):
        factor = link / diagonal[i]
        diagonal[i + 1] -= factor * link
        rows[i + 1] = [x + factor * y for x, y in zip(rows[i + 1], rows[i])]
    rows[-1] = [x / diagonal[-1] for x in rows[-1]]
    for i, link in reversed([*enumerate(links)]):
        rows[i] = [(x + link * y) / diagonal[i] for x, y in zip(rows[i], rows[i + 1])]
    return rows


@functools.cache
def flow_rates(delta: float, prandtl: float) -> tuple[float, float]:
    nodes = [0.5 * (i / (NODES - 1)) ** 3 for i in range(NODES)]
    steps = [b - a for a, b in itertools.pairwise(nodes)]
    widths = [(a + b) / 2 for a, b in zip([0, *steps], [*steps, 0])]
    weights = [c * math.exp(-c * c) for c in SPEEDS]
    # The quadrature's own 1/2: with any other, heating would push dense gas as a pressure does.
    half = sum(weight * c * c for c, weight in zip(SPEEDS, weights)) / sum(weights)

    # The means of the response, times (c^2 - 1/2) to the powers 0, 1 and 2.
    means = [[[0.0] * NODES for _ in range(NODES)] for _ in range(3)]
    for c, weight in zip(SPEEDS, weights):
        rows = response(steps, widths, c / delta)
        for power, mean in enumerate(means):
            share = weight / sum(weights) * (c * c - half) ** power
            mean[:] = [[x + share * y for x, y in zip(a, b)] for a, b in zip(mean, rows)]
    heat = [[x + 2 * y for x, y in zip(a, b)] for a, b in zip(means[2], means[0])]

    # The unknowns are u, then q, at each node.
    matrix, sides = [], []
    for i, (from_u, from_b) in enumerate([*zip(means[0], means[1]), *zip(means[1], heat)]):
        matrix.append([-x for x in from_u] + [-0.4 * (1 - prandtl) * x for x in from_b])
        matrix[i][i] += 1
        sides.append([sum(from_u) / (2 * delta), -sum(from_b) / (2 * delta)])
    u = solve(matrix, sides)
    by_pressure, by_temperature = (4 * sum(w * row[k] for w, row in zip(widths, u)) for k in (0, 1))
    return by_pressure, by_temperature


def thermal_slip(prandtl: float) -> float:
    """The limit of G_T delta."""
    return DENSE * (2 * flow_rates(DENSE, prandtl)[1] - flow_rates(DENSE / 2, prandtl)[1] / 2)


def creep_rate(delta: float, prandtl: float) -> float:
    if delta <= DENSE:
        return flow_rates(delta, prandtl)[1]
    limit = thermal_slip(prandtl)
    return (limit + (DENSE * flow_rates(DENSE, prandtl)[1] - limit) * DENSE / delta) / delta


if __name__ == "__main__":
    given = float(sys.argv[1]), float(sys.argv[2]) if sys.argv[2:] else 2 / 3
    print("G_P,G_T")
    print(*flow_rates(*given), sep=",")
