"""Usage: vtk_values.py (FILE TABLE.csv COLUMN,...)...

Checks that VTK's own reader finds the table's cells in the file, each at its place and with its
values, and prints how many. A column such as qy is looked for in the vector q.
"""

import csv
import math
import sys

from vtkmodules.vtkIOHDF import vtkHDFReader
from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridReader


def check(path: str, table: str, columns: list[str]) -> int:
    reader = vtkHDFReader() if path.endswith(".hdf") else vtkXMLUnstructuredGridReader()
    reader.SetFileName(path)
    reader.Update()
    grid = reader.GetOutput()
    with open(table, encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    assert grid.GetNumberOfCells() == len(rows)
    for index, row in enumerate(rows):
        bounds = grid.GetCell(index).GetBounds()
        for axis, name in enumerate("xyz"):
            assert bounds[2 * axis] - 1e-9 <= float(row[name]) <= bounds[2 * axis + 1] + 1e-9
        for column in columns:
            is_component = column[-1] in "xyz"
            array = grid.GetCellData().GetArray(column[:-1] if is_component else column)
            value = array.GetComponent(index, "xyz".index(column[-1]) if is_component else 0)
            assert math.isclose(value, float(row[column]), rel_tol=1e-10), (path, column, index)
    return len(rows)


for at in range(1, len(sys.argv), 3):
    print(check(sys.argv[at], sys.argv[at + 1], sys.argv[at + 2].split(",")))
