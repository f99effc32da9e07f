"""Meshes of straight ducts along x: a channel of height 1, or a tube of radius 1."""

import itertools
import math
from dataclasses import dataclass

from sketch import SOLID, Frame, Mesh, Sketch, cos_sin, graded, listed, middle_cell
from sketch import refined, swollen

DIAGONALS = ("Left", "Right", "Alternate")


@dataclass
class Straight:
    """The boundaries are `inlet`, `outlet` and the walls, and as needed `axis` or `mirror`."""

    shape: str  # channel or tube
    cells: str
    across: int  # cells over the height or the radius
    bump: float = 1  # the cells on the wall over those in the middle; 1 for unstructured cells
    length: float = 1
    along: int = 1
    taper: float = 1  # the cells at the outlet over those at the inlet
    waist: float = 1  # in 2D, the cells at both ends over those halfway
    pieces: int = 1  # a "#" in a wall's name becomes the number of its piece
    walls: tuple[str, str] = ("wall", "wall")  # a channel's lower and upper; a tube has the second
    quarter: bool = False  # of a tube in 3D
    diagonal: str = "Right"
    frame: Frame = Frame()

    @property
    def solid(self) -> bool:
        return self.cells in SOLID

    @property
    def wall_cell(self) -> float:
        if self.shape == "channel":
            return self.bump * middle_cell(self.across, self.bump)
        return 1 / self.across if self.solid else graded(self.across, self.bump)[-1]

    def area(self, size: float) -> float:
        """Of the meshed section, where the unit is `size` metres; a metre deep if planar."""
        if self.shape == "tube":
            return math.pi * size**2 / (4 if self.quarter else 1)
        return size * (self.depth * size if self.solid else 1)

    @property
    def depth(self) -> float:
        """Of a channel in 3D: one cell, whose third side lies between the other two."""
        return math.sqrt(self.length / self.along * self.wall_cell)

    def mesh(self) -> Mesh:
        sketch = Sketch(self.cells, self.frame)
        if not self.solid:
            self.strip(sketch)
        else:
            (self.disc if self.shape == "tube" else self.rectangle)(sketch)
            shares = itertools.accumulate(graded(refined(self.along / self.pieces), self.taper))
            ends = [*shares][:-1] + [1]
            layers = f"Layers{{{{{listed([1] * len(ends))}}}, {{{listed(ends)}}}}}"
            motion = f"{{{listed(self.frame(self.length / self.pieces))}}}"
            sketch.sweep([motion] * self.pieces, [layers] * self.pieces, "inlet", "outlet")
        longest = max(graded(self.along, self.taper))
        if self.waist != 1:
            longest = middle_cell(self.along, self.waist)
        stretch = self.length * longest / self.wall_cell
        return sketch.finish(max(stretch, 1 / stretch), self.shape == "tube" and not self.solid)

    def strip(self, sketch: Sketch) -> None:
        stations = [self.length * i / self.pieces for i in range(self.pieces + 1)]
        low, high = ([sketch.point(x, y) for x in stations] for y in (0, 1))
        tube = self.shape == "tube"
        growth, bump = (self.bump, 1.0) if tube else (1.0, self.bump)
        count = refined(self.along / self.pieces)
        lower, upper = (
            [
                sketch.curve(
                    row[i : i + 2], name.replace("#", str(i)), count, self.taper, self.waist
                )
                for i in range(self.pieces)
            ]
            for row, name in ((low, "axis" if tube else self.walls[0]), (high, self.walls[1]))
        )
        cuts = [0, self.pieces] if self.cells == "free" else list(range(self.pieces + 1))
        ends = {0: "inlet", self.pieces: "outlet"}
        rungs = {
            i: sketch.curve((low[i], high[i]), ends.get(i, ""), refined(self.across), growth, bump)
            for i in cuts
        }
        for i, j in itertools.pairwise(cuts):
            loop = [*lower[i:j], rungs[j], *(-curve for curve in reversed(upper[i:j])), -rungs[i]]
            sketch.patch(loop, self.cells != "free", self.diagonal)

    def rectangle(self, sketch: Sketch) -> None:
        corners = [
            sketch.point(0, y, z) for y, z in ((0, 0), (1, 0), (1, self.depth), (0, self.depth))
        ]
        loop = [
            sketch.curve(corners[0:2], "mirror", refined(self.across), bump=self.bump),
            sketch.curve(corners[1:3], self.walls[1], 1),
            sketch.curve(corners[2:4], "mirror", refined(self.across), bump=self.bump),
            sketch.curve((corners[3], corners[0]), self.walls[0], 1),
        ]
        sketch.patch(loop, True, self.diagonal)

    def disc(self, sketch: Sketch) -> None:
        """The polygon has the circle's area, and so its flow rate to 0.1%."""
        half = refined(0.55 * self.across)  # cells on an eighth of the wall, for hexahedra
        count = 2 * half if self.cells == "hex" else refined(1.5 * self.across)
        step = math.pi / 2 / count
        radius = swollen(math.sqrt(step / math.sin(step)))
        centre = sketch.point(0, 0, 0, size=1 / self.across)

        def circle(r: float, angles: list[float]) -> list[int]:
            return [sketch.point(0, r * c, r * s, 1 / self.across) for c, s in map(cos_sin, angles)]

        if self.cells != "hex":
            rim = circle(radius, [i * math.pi / 2 for i in range(2 if self.quarter else 4)])
            arcs = itertools.pairwise(rim if self.quarter else rim + rim[:1])
            loop = [sketch.curve((a, centre, b), self.walls[1], count) for a, b in arcs]
            if self.quarter:
                loop += [
                    sketch.curve((rim[1], centre), "mirror"),
                    sketch.curve((centre, rim[0]), "mirror"),
                ]
            sketch.patch(loop, False)
            return

        # A square core inside a ring of blocks.
        angles = [i * math.pi / 4 for i in (range(3) if self.quarter else range(1, 8, 2))]
        rim, core = circle(radius, angles), circle(0.58, angles)
        count, edge = (half, "mirror") if self.quarter else (count, "")
        spokes = [
            sketch.curve(ends, edge * (i != 1), refined(0.6 * self.across), 0.6)
            for i, ends in enumerate(zip(core, rim))
        ]
        square = []
        for i in range(2 if self.quarter else 4):
            j = (i + 1) % len(rim)
            square.append(sketch.curve((core[i], core[j]), "", count))
            arc = sketch.curve((rim[i], centre, rim[j]), self.walls[1], count)
            sketch.patch((spokes[i], arc, -spokes[j], -square[i]), True)
        if self.quarter:
            square += [
                sketch.curve(ends, "mirror", count)
                for ends in ((core[2], centre), (centre, core[0]))
            ]
        sketch.patch(square, True)
