#!/usr/bin/env python3
"""Writes test shapes as STL text to standard output: shapes.py 'box("a", 0, 0, 0, 1, 1, 1)' ..."""

import math
import random
import sys
from typing import Callable

Point = tuple[float, ...]
Facet = list[Point]
Solid = tuple[str, list[Facet]]


def grid(name: str, place: Callable[[float, float], Point], rows: int, columns: int) -> Solid:
    """A patch over the unit square of two parameters."""
    facets = []
    for i in range(rows):
        for j in range(columns):
            a, b, c, d = (
                place((i + di) / rows, (j + dj) / columns)
                for di, dj in ((0, 0), (1, 0), (1, 1), (0, 1))
            )
            facets += [[a, b, c], [a, c, d]]
    return name, facets


def plate(name: str, corner: Point, first: Point, second: Point, cuts: int = 1) -> Solid:
    def place(u: float, v: float) -> Point:
        return tuple(corner[k] + u * first[k] + v * second[k] for k in range(3))

    return grid(name, place, cuts, cuts)


def box(name: str, *ends: float, cuts: tuple[int, ...] = (1, 1, 1)) -> Solid:
    """From its lowest corner to its highest. Faces with different cuts meet in T-junctions."""
    low = ends[:3]
    edges = [tuple((ends[3 + k] - low[k]) * (k == d) for k in range(3)) for d in range(3)]
    facets = []
    for d in range(3):
        facets += plate(name, low, edges[d - 1], edges[d - 2], cuts[d])[1]
        high = tuple(low[k] + edges[d][k] for k in range(3))
        facets += plate(name, high, edges[d - 2], edges[d - 1], cuts[d])[1]
    return name, facets


def ball(name: str, x: float, y: float, z: float, radius: float, cuts: int = 24) -> Solid:
    def place(u: float, v: float) -> Point:
        ring, turn = radius * math.sin(math.pi * u), 2 * math.pi * v
        top = radius * math.cos(math.pi * u)
        return x + ring * math.cos(turn), y + ring * math.sin(turn), z + top

    return grid(name, place, cuts, 2 * cuts)


def band(name: str, first: Point, last: Point, cuts: int = 96) -> Solid:
    """A line from one (x, radius) to another, turned about the x axis, in long slivers."""

    def place(u: float, v: float) -> Point:
        x, radius = (first[k] + u * (last[k] - first[k]) for k in range(2))
        return x, radius * math.cos(2 * math.pi * v), radius * math.sin(2 * math.pi * v)

    return grid(name, place, 1, cuts)


def turned(solid: Solid, angle: float = 0.7) -> Solid:
    """About z and then about x, so that rounding leaves no face exactly flat."""
    cos, sin = math.cos(angle), math.sin(angle)

    def turn(p: Point) -> Point:
        y = sin * p[0] + cos * p[1]
        return cos * p[0] - sin * p[1], cos * y - sin * p[2], sin * y + cos * p[2]

    return solid[0], [[turn(p) for p in facet] for facet in solid[1]]


def spoiled(solid: Solid, gap: float = 0, missing: int = 0) -> Solid:
    """With half its normals flipped, each corner of each facet shaken, and some facets lost."""
    draw = random.Random(1)
    facets = [
        [tuple(x + draw.uniform(-gap, gap) for x in p) for p in facet[:: draw.choice((1, -1))]]
        for facet in solid[1]
    ]
    draw.shuffle(facets)
    return solid[0], facets[missing:]


def write(solid: Solid) -> None:
    print("solid", solid[0])
    for facet in solid[1]:
        print("facet normal 0 0 0\nouter loop")
        for point in facet:
            print("vertex %.6e %.6e %.6e" % point)
        print("endloop\nendfacet")
    print("endsolid", solid[0])


if __name__ == "__main__":
    for expression in sys.argv[1:]:
        write(eval(expression))
