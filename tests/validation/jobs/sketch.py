"""Writes gmsh scripts: points, curves and patches in a turned frame, and their sweeps into 3D."""

import math
import os
from collections.abc import Sequence
from dataclasses import dataclass

Vector = tuple[float, ...]

# quad, cut, free: quadrilaterals, the same cut in two, and unstructured triangles.
# hex, prism, tet: a section swept in layers. freetet: unstructured tetrahedra.
SOLID = ("hex", "prism", "tet", "freetet")

FINE = float(os.environ.get("FINE") or 1)
# Whether round bodies are drawn larger, to make up for their flat faces. Users do not do so.
SWELL = True


def swollen(radius: float) -> float:
    """The radius at which to draw a unit circle, where `radius` would make up for its facets."""
    return radius if SWELL else 1


def refined(count: float) -> int:
    return max(1, round(count * FINE))


def listed(numbers: Sequence[float]) -> str:
    return ", ".join(f"{number + 0:.16g}" for number in numbers)


@dataclass(frozen=True)
class Frame:
    """A rotation, by the images of the three axes."""

    axes: tuple[Vector, ...] = ((1, 0, 0), (0, 1, 0), (0, 0, 1))

    @staticmethod
    def about_z(angle: float) -> "Frame":
        c, s = cos_sin(angle)
        return Frame(((c, s, 0), (-s, c, 0), (0, 0, 1)))

    @staticmethod
    def about_x(angle: float) -> "Frame":
        c, s = cos_sin(angle)
        return Frame(((1, 0, 0), (0, c, s), (0, -s, c)))

    def __call__(self, x: float, y: float = 0, z: float = 0) -> Vector:
        return tuple(x * a + y * b + z * c for a, b, c in zip(*self.axes))

    def after(self, first: "Frame") -> "Frame":
        return Frame(tuple(self(*axis) for axis in first.axes))

    @property
    def turned(self) -> bool:
        return any(0 < abs(part) < 1 for axis in self.axes for part in axis)


def cos_sin(angle: float) -> tuple[float, float]:
    """Exact at quarter turns."""
    c, s = math.cos(angle), math.sin(angle)
    return (round(c), round(s)) if abs(c * s) < 1e-14 else (c, s)


@dataclass(frozen=True)
class Mesh:
    script: str
    cells: str
    stretch: float
    frame: Frame
    axisymmetric: bool
    boundaries: tuple[str, ...]

    def __str__(self) -> str:
        words = [f"stretch {self.stretch:.0f}"]
        words += ["turned"] * self.frame.turned + ["axisymmetric"] * self.axisymmetric
        return f"{self.cells}, {', '.join(words)}"


class Sketch:
    def __init__(self, cells: str, frame: Frame) -> None:
        self.cells, self.frame = cells, frame
        self.lines: list[str] = []
        self.tags = 0
        self.loops: dict[int, Sequence[int]] = {}
        self.names: dict[int, str] = {}  # of the curves on the boundary
        self.groups: dict[str, list[str]] = {}
        self.volumes: list[str] = []

    def add(self, kind: str, parts: str) -> int:
        self.tags += 1
        self.lines.append(f"{kind}({self.tags}) = {{{parts}}};")
        return self.tags

    def point(self, x: float, y: float, z: float = 0, size: float = 0) -> int:
        return self.add("Point", listed(self.frame(x, y, z) + ((size / FINE,) if size else ())))

    def curve(
        self,
        points: Sequence[int],
        name: str = "",
        count: int = 0,
        growth: float = 1,
        bump: float = 1,
    ) -> int:
        """A line through two points, or an arc through its start, centre and end.

        `growth` is its last cell over its first, and `bump` its end cells over those in the middle.
        With no count, the points' sizes decide.
        """
        tag = self.add("Line" if len(points) == 2 else "Circle", listed(points))
        if count:
            law = f" Using Bump {bump:.9g}" if bump != 1 else ""
            if growth != 1 and count > 1:
                law = f" Using Progression {growth ** (1 / (count - 1)):.12g}"
            self.lines.append(f"Transfinite Curve{{{tag}}} = {count + 1}{law};")
        if name:
            self.names[tag] = name
        return tag

    def patch(
        self,
        loop: Sequence[int],
        structured: bool,
        diagonal: str = "Right",
        holes: Sequence[Sequence[int]] = (),
    ) -> None:
        rims = (loop, *holes)
        tag = self.add("Plane Surface", listed([self.add("Curve Loop", listed(r)) for r in rims]))
        self.loops[tag] = [abs(curve) for rim in rims for curve in rim]
        if structured:
            self.lines.append(f"Transfinite Surface{{{tag}}} {diagonal};")
        if self.cells in ("quad", "hex"):
            self.lines.append(f"Recombine Surface{{{tag}}};")

    def sweep(self, motions: Sequence[str], stages: Sequence[str], first: str, last: str) -> None:
        """Extrudes the patches by each motion, in the layers that its stage gives.

        A "#" in a curve's name becomes the number of the stage. The axis leaves no surface.
        The ends of a whole turn meet, and have no names.
        """
        tops = [str(tag) for tag in self.loops]
        self.groups.setdefault(first, []).extend(tops)
        for stage, (motion, layers) in enumerate(zip(motions, stages, strict=True)):
            options = {"freetet": "", "tet": f" {layers};"}.get(
                self.cells, f" {layers}; Recombine;"
            )
            made = f"made{stage}"
            self.lines.append(
                f"{made}[] = Extrude {motion} {{ Surface{{{', '.join(tops)}}};{options} }};"
            )
            tops, at = [], 0
            for loop in self.loops.values():
                tops.append(f"{made}[{at}]")
                self.volumes.append(f"{made}[{at + 1}]")
                at += 2
                for name in (self.names.get(curve, "") for curve in loop):
                    if name and name != "axis":
                        self.groups.setdefault(name.replace("#", str(stage)), []).append(
                            f"{made}[{at}]"
                        )
                    at += name != "axis"
        self.groups.setdefault(last, []).extend(tops)
        self.groups.pop("", None)

    def finish(self, stretch: float, axisymmetric: bool = False) -> Mesh:
        side, body, gas = "Surface", "Volume", self.volumes
        if not self.volumes:
            side, body, gas = "Curve", "Surface", [str(tag) for tag in self.loops]
            for curve, name in self.names.items():
                self.groups.setdefault(name, []).append(str(curve))
        for name, members in self.groups.items():
            self.lines.append(f'Physical {side}("{name}") = {{{", ".join(members)}}};')
        self.lines.append(f'Physical {body}("gas") = {{{", ".join(gas)}}};\n')
        return Mesh(
            "\n".join(self.lines), self.cells, stretch, self.frame, axisymmetric, tuple(self.groups)
        )


def graded(count: int, growth: float) -> list[float]:
    """The shares of a curve's cells, of which the last is `growth` times the first."""
    sizes = [math.pow(growth, i / max(1, count - 1)) for i in range(count)]
    return [size / sum(sizes) for size in sizes]


def middle_cell(count: int, bump: float) -> float:
    """The share of a curve that its middle cell takes under gmsh's parabolic Bump."""
    return sum(1 / (1 + (bump - 1) * ((i + 0.5) / 100) ** 2) for i in range(100)) / 100 / count
