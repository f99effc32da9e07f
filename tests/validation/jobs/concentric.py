"""Meshes of the gap between concentric cylinders or spheres, the inner of radius 1."""

import math
from dataclasses import dataclass

from sketch import SOLID, Frame, Mesh, Sketch, cos_sin, graded, listed, refined, swollen

# The most that a cell is thicker than its neighbour. Conduction through such cells is within 1%.
GROWTH = 1.2
# Layers of a quarter of a sphere about its axis.
SECTORS = 6


@dataclass
class Concentric:
    """The boundaries are `inner` and `outer`, and as needed `axis` or `mirror`.

    Spheres are axisymmetric, or in 3D the quarter between two planes through the x axis.
    """

    shape: str  # cylinders or spheres
    cells: str
    outer: float
    around: int  # cells on a quarter of a circle
    quadrants: int  # 1, or all: 4 of cylinders and 2 of spheres
    stretch: float = 1  # of the cells on the inner wall, unless the gap needs thinner ones
    fewest: int = 12  # cells over the gap
    diagonal: str = "Right"
    frame: Frame = Frame()

    @property
    def share(self) -> float:
        """Of the whole body, that is meshed."""
        if self.shape == "cylinders":
            return self.quadrants / 4
        return self.quadrants / (8 if self.cells in SOLID else 2)

    def layers(self) -> tuple[int, float]:
        """The cells over the gap, and the last one's thickness over the first's."""
        gap = self.outer - 1
        first = math.pi / 2 / self.around / self.stretch
        count = max(self.fewest, math.ceil(math.log(1 + (GROWTH - 1) * gap / first, GROWTH)))
        growth = min(self.outer, GROWTH ** (count - 1))
        while gap * graded(count, growth)[0] > 1.01 * first:
            growth *= 1.01
        return count, growth

    def swelling(self) -> float:
        """The radius at which flat faces enclose the volume of the round body."""
        step = math.pi / 2 / refined(self.around)
        if self.shape == "cylinders":
            return math.sqrt(step / math.sin(step))
        if self.cells == "freetet":
            return 1 + step**2 / 8
        sector = math.pi / 2 / refined(SECTORS)
        lost = math.sin(sector) / sector if self.cells in SOLID else 1
        return math.pow(lost * math.cos(step / 2) ** 2, -1 / 3)

    def mesh(self) -> Mesh:
        sketch = Sketch(self.cells, self.frame)
        free, whole = self.cells.startswith("free"), self.quadrants == 4
        step, swelling = math.pi / 2 / self.around, swollen(self.swelling())
        count, growth = self.layers()
        centre = sketch.point(0, 0)
        rays = [cos_sin(i * math.pi / 2) for i in range(self.quadrants + (not whole))]
        inner, outer = (
            [sketch.point(swelling * r * c, swelling * r * s, size=r * step) for c, s in rays]
            for r in (1, self.outer)
        )
        spokes = []
        for i, ends in enumerate(zip(inner, outer)):
            name = "mirror" if self.quadrants == 1 else ""
            if self.shape == "spheres" and i != 1:
                name = "axis"
            spokes.append(sketch.curve(ends, name, 0 if free else refined(count), growth))
        for i in range(self.quadrants):
            j = (i + 1) % len(rays)
            arcs = [
                sketch.curve((circle[i], centre, circle[j]), name, refined(self.around))
                for circle, name in ((inner, "inner"), (outer, "outer"))
            ]
            sketch.patch((spokes[i], arcs[1], -spokes[j], -arcs[0]), not free, self.diagonal)
        if self.cells in SOLID:
            motion = f"{{{{{listed(self.frame(1))}}}, {{0, 0, 0}}, Pi / 2}}"
            sketch.sweep([motion], [f"Layers{{{refined(SECTORS)}}}"], "mirror", "mirror")
        stretch = 1 if free else step / ((self.outer - 1) * graded(count, growth)[0])
        return sketch.finish(stretch, self.shape == "spheres" and self.cells not in SOLID)
