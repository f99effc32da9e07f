"""Usage: solver_meshes.py SAMPLE FORMAT PATH. Writes a small mesh in another flow solver's format."""

import ctypes
import math
import os
import struct
import sys
from dataclasses import dataclass, field
from typing import Callable, Sequence

Point = tuple[float, ...]
Polygon = Sequence[Point]


@dataclass
class Mesh:
    """Cells are lists of faces, in either direction; `patch` names one from its and its cell's centre."""

    cells: list[list[Polygon]]
    patch: Callable[[Point, Point], str]
    is_wall: Callable[[Point], bool] = lambda centre: False
    types: dict[str, str] = field(default_factory=dict)


@dataclass
class Face:
    nodes: list[int]
    owner: int
    neighbour: int = -1
    patch: str = ""


def mean(points: Polygon) -> Point:
    return tuple(sum(values) / len(points) for values in zip(*points))


def ring(points: Polygon) -> list[Polygon]:
    return [(points[k - 1], points[k]) for k in range(len(points))]


def column(low: Polygon, high: Polygon) -> list[Polygon]:
    sides = [[low[k - 1], low[k], high[k], high[k - 1]] for k in range(len(low))]
    faces = [list(dict.fromkeys(face)) for face in [low, high, *sides]]
    return [face for face in faces if len(face) > 2]


def cone(base: Polygon, tip: Point) -> list[Polygon]:
    return [base, *([*edge, tip] for edge in ring(base))]


def squares(columns: int, rows: int) -> list[Polygon]:
    corners = [(0, 0), (1, 0), (1, 1), (0, 1)]
    return [[(i + a, j + b) for a, b in corners] for i in range(columns) for j in range(rows)]


def layer(outlines: list[Polygon], low: float = 0, high: float = 1) -> list[list[Polygon]]:
    return [column([(*p, low) for p in line], [(*p, high) for p in line]) for line in outlines]


def wedge(inner: float, turn: int, shift: float) -> Mesh:
    """3 long and 2 deep, about the x axis or, turned, about another; shifted off the origin."""

    def side(line: Polygon, angle: float) -> Polygon:
        points = [(x, (inner + r) * math.cos(angle) + shift, (inner + r) * math.sin(angle)) for x, r in line]
        return [p[turn:] + p[:turn] for p in points]

    def patch(centre: Point, _: Point) -> str:
        across = centre[2 - turn]
        return "front" if across > 1e-9 else "back" if across < -1e-9 else "rest"

    cells = [column(side(line, -0.04), side(line, 0.04)) for line in squares(3, 2)]
    return Mesh(cells, patch, types={"front": "wedge", "back": "wedge"})


def sample(name: str) -> Mesh:
    def flat(centre: Point, _: Point) -> str:
        return "lids" if centre[2] in (0, 1) else "floor" if centre[1] == 0 else "rest"

    def on_plate(centre: Point) -> bool:
        return centre[1] == 1 and 1 < centre[0] < 3

    def plate(centre: Point, cell: Point) -> str:
        return ("above" if cell[1] > 1 else "below") if on_plate(centre) else "rest"

    roof = [(0, 0, 1), (1, 0, 1), (1, 1, 1), (0, 1, 1)]
    mixed = [squares(1, 1)[0], [(1, 0), (2, 0), (1, 1)]]
    solids = [*layer(mixed), cone(roof, (0, 0, 2)), cone([(1, 0, 1), (2, 0, 1), (1, 1, 1)], (1, 0, 2))]
    pentagon: list[Polygon] = [[(0, 0), (1, 0), (2, 1), (1, 2), (0, 1)]]
    empty = {"lids": "empty"}
    return {
        "solids": Mesh(solids, lambda centre, _: "floor" if centre[2] == 0 else "rest"),
        "plane": Mesh([ring(line) for line in mixed], lambda centre, _: "floor" if centre[1] == 0 else "rest"),
        "slab": Mesh(layer(mixed), flat, types=empty),
        "rod": Mesh(layer(squares(3, 1)), lambda c, _: "ends" if c[0] in (0, 3) else "lids", types=empty),
        "thick": Mesh(layer(mixed, 0, 0.5) + layer(mixed, 0.5, 1), flat, types=empty),
        "wedge": wedge(0, 0, 0),
        "ring": wedge(1, 1, 5),
        "plate": Mesh(layer(squares(4, 2)), plate, on_plate),
        "polyhedron": Mesh(layer(pentagon), flat),
        "polygon": Mesh(layer(pentagon), flat, types=empty),
    }[name]


def points_outward(face: Polygon, cell: Point) -> bool:
    if len(face) == 2:
        return True
    a, b, c = ([p[d] - cell[d] for d in range(3)] for p in face[:3])
    return sum(a[d] * (b[d - 2] * c[d - 1] - b[d - 1] * c[d - 2]) for d in range(3)) > 0


def list_faces(mesh: Mesh) -> tuple[list[Point], list[Face]]:
    """Inner faces come first, then the patches. A thin wall is two faces on the same nodes."""
    numbers: dict[Point, int] = {}
    faces: dict[object, Face] = {}
    for index, cell in enumerate(mesh.cells):
        centre = mean([p for face in cell for p in face])
        for face in cell:
            nodes = [numbers.setdefault(p, len(numbers)) for p in face]
            key = (frozenset(nodes), index if mesh.is_wall(mean(face)) else -1)
            if key in faces:
                faces[key].neighbour, faces[key].patch = index, ""
            else:
                outward = nodes if points_outward(face, centre) else nodes[::-1]
                faces[key] = Face(outward, index, patch=mesh.patch(mean(face), centre))
    return list(numbers), sorted(faces.values(), key=lambda face: face.patch)


def patches_of(faces: list[Face]) -> list[tuple[str, int, int]]:
    names = [face.patch for face in faces]
    return [(name, names.index(name), names.count(name)) for name in sorted(set(names))]


def write_openfoam(mesh: Mesh, path: str, label: str) -> None:
    """`label` is struct's code for a binary label, or empty for text."""
    points, faces = list_faces(mesh)

    def listed(count: int, body: bytes) -> bytes:
        return b"\n%d\n(%s)\n" % (count, body)

    def labels(values: list[int]) -> bytes:
        text = " ".join(map(str, values)).encode()
        return listed(len(values), struct.pack(f"{len(values)}{label}", *values) if label else text)

    def save(name: str, kind: str, body: bytes) -> None:
        form = f'binary; arch "LSB;label={8 * struct.calcsize(label)};scalar=64"' if label else "ascii"
        with open(f"{path}/{name}", "wb") as file:
            file.write(f"/* a banner ( */\nFoamFile\n{{ format {form}; class {kind}; }}\n// * //".encode() + body)

    os.makedirs(path)
    packed = [struct.pack("3d", *p) if label else b"(%.6g %.6g %.6g)\n" % p for p in points]
    save("points", "vectorField", listed(len(points), b"".join(packed)))
    if label:
        starts = [sum(len(face.nodes) for face in faces[:k]) for k in range(len(faces) + 1)]
        save("faces", "faceCompactList", labels(starts) + labels([n for face in faces for n in face.nodes]))
    else:
        save("faces", "faceList", listed(len(faces), b"".join(labels(face.nodes) for face in faces)))
    save("owner", "labelList", labels([face.owner for face in faces]))
    save("neighbour", "labelList", labels([face.neighbour for face in faces if not face.patch]))
    entries = [
        f"{name} {{ type {mesh.types.get(name, 'wall')}; inGroups List<word> 1(a); nFaces {count}; startFace {first}; }}\n"
        for name, first, count in patches_of(faces)
        if name
    ]
    save("boundary", "polyBoundaryMesh", listed(len(entries), "".join(entries).encode()))


def write_fluent(mesh: Mesh, path: str, real: str) -> None:
    """`real` is struct's code for a binary real, or empty for text. Each cell is a zone, from 100 on."""
    points, faces = list_faces(mesh)

    def section(number: int, header: list[int], code: str, rows: Sequence[Sequence[float]]) -> bytes:
        number += {"": 0, "f": 2000, "d": 3000}[real]
        start = b"(%d (%s)\n(" % (number, b" ".join(b"%x" % value for value in header))
        if real:
            body = b"".join(struct.pack(f"{len(row)}{code}", *row) for row in rows)
            return start + body + b")\nEnd of Binary Section   %d)\n" % number
        form = b"%x " if code == "i" else b"%r "
        return start + b"\n".join(b"".join(form % value for value in row) for row in rows) + b"))\n"

    parts = [b'(0 "a comment (")\n(2 %d)\n(10 (0 1 %x 0))\n' % (len(points[0]), len(points))]
    parts.append(b"(13 (0 1 %x 0))\n" % len(faces))
    parts.append(section(10, [1, 1, len(points), 1, len(points[0])], real, points))
    for zone, (name, first, count) in enumerate(patches_of(faces), 10):
        rows = [
            [len(face.nodes), *(n + 1 for n in face.nodes), face.owner + 1, face.neighbour + 1]
            for face in faces[first : first + count]
        ]
        parts.append(section(13, [zone, first + 1, first + count, 3 if name else 2, 0], "i", rows))
        parts.append(f"(45 ({zone} {'wall ' + name if name else 'interior inner'})())\n".encode())
    for cell in range(1, len(mesh.cells) + 1):
        parts.append(b"(12 (%x %x %x 1 0))\n(39 (%d fluid cell%d)())\n" % (99 + cell, cell, cell, 99 + cell, cell))
    with open(path, "wb") as file:
        file.write(b"".join(parts))


def write_cgns(path: str, is_hdf5: bool) -> None:
    """By the library itself: a structured block of two cubes, and a zone with a pyramid on its end."""
    structured, unstructured, real_double, wall, face_centre = 2, 3, 4, 20, 4
    point_list, point_range, triangle, pyramid = 2, 4, 5, 12
    library = ctypes.CDLL("libcgns.so")
    with open("/usr/include/cgnstypes.h", encoding="ascii") as header:
        wide = any(line.split() == ["#define", "CG_BUILD_64BIT", "1"] for line in header)
    size = ctypes.c_int64 if wide else ctypes.c_int32
    made = ctypes.c_int()

    def call(name: str, *arguments: object) -> int:
        assert getattr(library, name)(*arguments, ctypes.byref(made)) == 0, name
        return made.value

    def sizes(*values: int) -> object:
        return (size * len(values))(*values)

    def zone(name: bytes, kind: int, shape: object, points: Polygon) -> int:
        number = call("cg_zone_write", file, 1, name, shape, kind)
        for letter, values in zip(b"XYZ", zip(*points)):
            array = (ctypes.c_double * len(values))(*values)
            call("cg_coord_write", file, 1, number, real_double, b"Coordinate%c" % letter, array)
        return number

    library.cg_set_file_type(2 if is_hdf5 else 1)
    file = call("cg_open", path.encode(), 1)
    call("cg_base_write", file, b"base", 3, 3)
    nodes = [(x, y, z) for z in range(2) for y in range(2) for x in range(3)]
    block = zone(b"block", structured, sizes(3, 2, 2, 2, 1, 1, 0, 0, 0), nodes)
    call("cg_boco_write", file, 1, block, b"floor", wall, point_range, size(2), sizes(3, 1, 1, 1, 2, 1))
    cap = zone(b"cap", unstructured, sizes(5, 1, 0), [(2, 0, 0), (2, 1, 0), (2, 1, 1), (2 + 1e-7, 0, 1), (5, 0, 0)])
    call("cg_section_write", file, 1, cap, b"gas", pyramid, size(1), size(1), 0, sizes(1, 2, 3, 4, 5))
    sides = sizes(1, 2, 5, 2, 3, 5, 3, 4, 5, 4, 1, 5)
    call("cg_section_write", file, 1, cap, b"sides", triangle, size(2), size(5), 0, sides)
    call("cg_boco_write", file, 1, cap, b"floor", wall, point_list, size(3), sizes(5, 1, 2))
    nose = call("cg_boco_write", file, 1, cap, b"nose", wall, point_range, size(2), sizes(3, 5))
    library.cg_boco_gridlocation_write(file, 1, cap, nose, face_centre)
    library.cg_close(file)


def main(name: str, form: str, path: str) -> None:
    program, _, code = form.partition("-")
    if program == "cgns":
        write_cgns(path, code == "hdf5")
    else:
        (write_openfoam if program == "openfoam" else write_fluent)(sample(name), path, code)


if __name__ == "__main__":
    main(*sys.argv[1:])
