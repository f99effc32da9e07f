# Helpers for tests of meshes and bundles. They leave results in the test's folder.

# shellcheck disable=SC2034 # for the files that load this one
SEEDS=$ROOT/tests/fuzz/seeds

# The boundaries as NAME:FACES, sorted and joined by semicolons.
boundary_counts() {
    gsis-probe boundaries "$1" --columns boundary,faces | sed '1d; s/"//g; s/,/:/' |
        LC_ALL=C sort | paste -sd ';'
}

link_count() {
    h5ls "$1/mesh/links" | sed 's/.*{\([0-9]*\),.*/\1/'
}

# refused PATTERN ARGUMENT...: mesh2gsis exits 2 with such a message, and writes nothing.
refused() {
    run -2 mesh2gsis "${@:2}" -o refused.hdf
    assert_output --regexp "$1"
    assert [ ! -e refused.hdf ]
}

# Prints what VTK's own reader finds: cells, their summed size, and how many are inside out.
vtk_summary() {
    /usr/bin/python3 - "$1" <<'PYTHON'
import sys
from vtkmodules.vtkFiltersVerdict import vtkCellSizeFilter
from vtkmodules.vtkIOHDF import vtkHDFReader
reader = vtkHDFReader()
reader.SetFileName(sys.argv[1])
sizes = vtkCellSizeFilter()
sizes.SetInputConnection(reader.GetOutputPort())
sizes.Update()
grid = sizes.GetOutput()
data = grid.GetCellData()
values = [data.GetArray("Area").GetValue(c) + data.GetArray("Volume").GetValue(c)
          for c in range(grid.GetNumberOfCells())]
print(len(values), round(sum(values), 9), sum(value <= 0 for value in values))
PYTHON
}

# Out through the ends of tests/data/rectangle.geo.
heat_flow() {
    gsis-probe totals "$1" | value Q_out ends
}
