"""Unstructured meshes of a drawn outline: as it is, drawn out along z, or turned about x."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from sketch import Frame, Mesh, Sketch, cos_sin, listed


@dataclass(frozen=True)
class Corner:
    x: float
    y: float
    name: str  # of the edge that starts here
    size: float  # of the cells
    centre: tuple[float, float] | None = None  # if that edge is an arc, of under half a turn


# A closed loop. A half runs from y = 0 to y = 0, and its last edges are the `axis`.
Outline = list[Corner]


def circle(x: float, radius: float, name: str, size: float) -> Outline:
    turns = (cos_sin(k * math.pi / 2) for k in range(4))
    return [Corner(x + radius * c, radius * s, name, size, (x, 0)) for c, s in turns]


def backwards(outline: Outline) -> Outline:
    return [
        replace(corner, name=outline[k - 1].name, centre=outline[k - 1].centre)
        for k, corner in reversed(list(enumerate(outline)))
    ]


def mirrored(half: Outline) -> Outline:
    """The half and its image, with no corner where a straight edge crosses the axis."""
    half = half[: [corner.name for corner in half].index("axis") + 1]
    image = [
        replace(corner, y=-corner.y, centre=corner.centre and (corner.centre[0], -corner.centre[1]))
        for corner in backwards(half)
    ]
    whole = half[:-1] + image[:-1]
    return [
        corner
        for k, corner in enumerate(whole)
        if corner.y or corner.centre or whole[k - 1].x != corner.x
    ]


def trace(sketch: Sketch, outline: Outline, z: float = 0) -> tuple[list[int], list[int]]:
    """Returns the points and the curves."""
    points = [sketch.point(corner.x, corner.y, z, corner.size) for corner in outline]
    curves = []
    for corner, start, end in zip(outline, points, points[1:] + points[:1]):
        centre = [sketch.point(*corner.centre, z)] if corner.centre else []
        curves.append(sketch.curve([start, *centre, end], corner.name))
    return points, curves


@dataclass(frozen=True)
class Form:
    """How an outline becomes a domain. The flat ends of an extruded one are named `wall`."""

    name: str  # planar, axisymmetric, extruded or revolved
    cells: str
    frame: Frame
    depth: float = 0  # if extruded

    @property
    def round(self) -> bool:
        return self.name in ("axisymmetric", "revolved")

    @property
    def solid(self) -> bool:
        return self.name in ("extruded", "revolved")

    def pick(self, plane: float, solid: float) -> float:
        return solid if self.solid else plane

    def opening(self, radius: float, unit: float) -> float:
        """The area in m^2 of a half's edge from the axis to that radius."""
        if self.round:
            return math.pi * (radius * unit) ** 2
        return 2 * radius * unit * (self.depth * unit if self.solid else 1)

    def mesh(self, outline: Outline, *holes: Outline) -> Mesh:
        sketch = Sketch(self.cells, self.frame)
        loops = [trace(sketch, loop)[1] for loop in (outline, *holes)]
        sketch.patch(loops[0], structured=False, holes=loops[1:])
        if self.name == "extruded":
            shift = f"{{{listed(self.frame(0, 0, self.depth))}}}"
            sketch.sweep([shift], ["Layers{1}"], "wall", "wall")
        if self.name == "revolved":
            third = f"{{{{{listed(self.frame(1))}}}, {{0, 0, 0}}, 2 * Pi / 3}}"
            sketch.sweep([third] * 3, [""] * 3, "", "")
        return sketch.finish(1, self.name == "axisymmetric")

    def hollow_mesh(self, outline: Outline, *holes: Outline) -> Mesh:
        """For test particles, which need only the boundary: the cells inside are coarse."""
        mesh = replace(self, cells="prism" if self.solid else "free").mesh(outline, *holes)
        coarse = "Mesh.MeshSizeExtendFromBoundary = 0;\nMesh.MeshSizeMax = 0.1;\n"
        return replace(mesh, script=coarse + mesh.script)

    def symmetric_mesh(self, half: Outline, *islands: Outline) -> Mesh:
        """The halves run towards +x, and the islands lie on the axis in that order."""
        if self.round:
            shores = [corner for island in reversed(islands) for corner in backwards(island)]
            return self.mesh(half + shores)
        return self.mesh(mirrored(half), *map(mirrored, islands))


def prism_shell(sketch: Sketch, polygon: Outline, depth: float) -> int:
    """The surface of the polygon drawn out about z = 0. Its ends are named as its first edge."""
    (lows, bottom), (highs, top) = (trace(sketch, polygon, z) for z in (-depth / 2, depth / 2))
    posts = [sketch.curve(ends) for ends in zip(lows, highs)]
    sides = [
        (bottom[k], posts[(k + 1) % len(posts)], -top[k], -posts[k]) for k in range(len(posts))
    ]
    faces = [
        sketch.add("Plane Surface", str(sketch.add("Curve Loop", listed(loop))))
        for loop in (bottom, top, *sides)
    ]
    for face, corner in zip(faces, polygon[:1] * 2 + polygon):
        sketch.groups.setdefault(corner.name, []).append(str(face))
    return sketch.add("Surface Loop", listed(faces))


def between_prisms(frame: Frame, prisms: Sequence[tuple[Outline, float]]) -> Mesh:
    """Tetrahedra inside the first polygon and outside the others, each with its depth."""
    sketch = Sketch("freetet", frame)
    shells = [prism_shell(sketch, polygon, depth) for polygon, depth in prisms]
    sketch.volumes.append(str(sketch.add("Volume", listed(shells))))
    return sketch.finish(1)
