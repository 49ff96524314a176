"""Writes the tests' HDF5, NetCDF and VTK files into the folder Formats, with the libraries that users write them with.

It needs h5py, netCDF4, meshio and vtk. With an h5py that has HDF5 2, it writes only the file that needs that.
"""

import gzip
import os
import sys

import h5py
import numpy as np

os.makedirs("Formats", exist_ok=True)
os.chdir("Formats")
FIELD = np.arange(1.0, 61).reshape(3, 4, 5)


def chunked(file):
    """The same field under each index of chunks, and under each filter."""
    early = h5py.h5p.create(h5py.h5p.DATASET_CREATE)
    early.set_alloc_time(h5py.h5d.ALLOC_TIME_EARLY)
    compact = h5py.h5p.create(h5py.h5p.DATASET_CREATE)
    compact.set_layout(h5py.h5d.COMPACT)
    filters = {"compression": "gzip", "shuffle": True, "fletcher32": True}
    ways = {
        "compact": {"dcpl": compact},
        "single": {"chunks": FIELD.shape, **filters},
        "implicit": {"chunks": (2, 3, 2), "maxshape": (3, 7, 5), "dcpl": early},
        "fixed": {"chunks": (2, 3, 2), "maxshape": (3, 4, 9), **filters},
        "extensible": {"chunks": (1, 1, 2), "maxshape": (3, None, 5), **filters},
        "tree": {"chunks": (2, 1, 2), "maxshape": (None, None, 5), **filters},
        "scaled": {"chunks": (2, 3, 2), "scaleoffset": 2},
        "scaled_whole": {"chunks": (2, 3, 2), "scaleoffset": 0, "dtype": ">i2"},
    }
    for name, way in ways.items():
        file.create_dataset(name, data=FIELD, **way)


if h5py.version.hdf5_version_tuple >= (2,):
    with h5py.File("version2.h5", "w", libver="latest") as file:
        chunked(file.create_group("chunked"))
        file["flags"] = [True, False]
        file["records"] = np.array([(1, 1.5)], [("n", "i4"), ("u", "f8")])
        native = h5py.h5d.create(file.id, b"z", h5py.h5t.COMPLEX_IEEE_F64LE, h5py.h5s.create_simple((1,)))
        native.write(h5py.h5s.ALL, h5py.h5s.ALL, np.array([1 - 2j]), h5py.h5t.COMPLEX_IEEE_F64LE)
    sys.exit()

import meshio  # noqa: E402
import netCDF4  # noqa: E402
import vtk  # noqa: E402
from vtk.util.numpy_support import numpy_to_vtk  # noqa: E402

# HDF5

for version in ["earliest", "latest"]:
    with h5py.File(f"chunks-{version}.h5", "w", libver=version, userblock_size=512) as file:
        chunked(file.create_group("chunked"))

with h5py.File("crowded.h5", "w", libver="latest") as file:
    for number in range(60):
        file[f"u{number}"] = number
        file.attrs[f"a{number}"] = number
    file.attrs["huge"] = np.arange(600.0)
    file.create_dataset("paged", (2100,), "i1", chunks=(1,), fillvalue=7)[2099] = 9
    file["elsewhere"] = h5py.ExternalLink("chunks-latest.h5", "/chunked/tree")


def raw(file, name, kind, content):
    """A dataset of a type that NumPy lacks, from its bytes."""
    space = h5py.h5s.create_simple((len(content) // kind.get_size(),))
    dataset = h5py.h5d.create(file.id, name.encode(), kind, space)
    dataset.write(h5py.h5s.ALL, h5py.h5s.ALL, np.frombuffer(content, f"V{kind.get_size()}"), kind)


def string_type(padding):
    kind = h5py.h5t.C_S1.copy()
    kind.set_size(5)
    kind.set_strpad(padding)
    return kind


with h5py.File("members.h5", "w") as file:
    raw(file, "fortran", string_type(h5py.h5t.STR_SPACEPAD), b"ab   ")
    raw(file, "c", string_type(h5py.h5t.STR_NULLTERM), b"ab\0xy")
    file["tensor"] = np.array([([[1, 2, 3], [4, 5, 6]],)], [("t", "i2", (2, 3))])
    file["probes"] = np.array([(file["tensor"].ref, 1.5)], [("on", h5py.ref_dtype), ("x", "f8")])

with h5py.File("types.h5", "w") as file:
    bfloat = h5py.h5t.IEEE_F32LE.copy()
    bfloat.set_fields(15, 7, 8, 0, 7)
    bfloat.set_precision(16)
    bfloat.set_size(2)
    raw(file, "bfloat", bfloat, bytes([0xC0, 0x3F, 0x10, 0xC0]))
    shifted = h5py.h5t.STD_I16LE.copy()
    shifted.set_precision(8)
    shifted.set_offset(4)
    raw(file, "shifted", shifted, bytes([0x5F, 0xF0, 0xE0, 0x0F]))
    file["named"] = np.dtype([("who", h5py.string_dtype()), ("x", "f4")])
    file.create_dataset("runs", data=np.array([("é", 1.5)], file["named"].dtype), dtype=file["named"])
    file.attrs["part"] = file["bfloat"].regionref[1:]

with h5py.File("lzf.h5", "w") as file:
    file.create_dataset("field", data=FIELD, chunks=(2, 4, 5), compression="lzf", shuffle=True)
    file.create_dataset("saw", data=np.arange(3000) % 300, dtype="i2", chunks=(3000,), compression="lzf")

for name, labels in [("labels.h5", {"wet": 1, "dry": 0}), ("labels-swapped.h5", {"wet": 0, "dry": 1})]:
    with h5py.File(name, "w") as file:
        file.create_dataset("ground", data=[0, 1], dtype=h5py.enum_dtype(labels, basetype="i1"))

with h5py.File("circle.h5", "w") as file:
    file["again"] = h5py.SoftLink("/again")

np.save("escapes.npy", np.array([(1, 2)], [("a\\b'c\"", "i1"), ("\u00a0\t", "i1")]))

# Of the 140,000 chunks, only some are written, so that the files are small. The last ones lie in pages.
for name, last in [("long.h5", 1), ("long-off.h5", 5)]:
    with h5py.File(name, "w", libver="latest") as file:
        series = file.create_dataset("u", (140_000,), "f8", chunks=(1,), maxshape=(None,), fillvalue=1)
        series[131_058:131_062] = [2, 3, 4, 5]
        series[-1] = last

for name, x in [("records.h5", 1), ("records-off.h5", 2)]:
    with h5py.File(name, "w") as file:
        file["mesh"] = [1.0]
        file["probes"] = np.array([(file["mesh"].ref, x)], [("on", h5py.ref_dtype), ("x", "f8")])

# NetCDF

WARM = np.ma.array([289.0, 290.0, 291.0, 300.0], mask=[1, 0, 0, 0])


def temperatures(name, values, scale=None, kind="NETCDF4", axis="x"):
    with netCDF4.Dataset(name, "w", format=kind) as file:
        file.createDimension(axis, len(values))
        variable = file.createVariable("T", "i2" if scale else "f8", (axis,))
        if scale:
            variable.scale_factor, variable.add_offset = scale, 290.0
        variable[:] = values


temperatures("masked.nc", WARM)
temperatures("masked-off.nc", WARM + 15)
temperatures("packed.nc", WARM, 0.1)
temperatures("packed-off.nc", WARM + 0.1, 0.1)
temperatures("repacked.nc", WARM, 0.01)
temperatures("rescaled.nc", 290 + (WARM - 290) * 1.5, 0.15)
temperatures("classic.nc", WARM, kind="NETCDF3_CLASSIC")
temperatures("turned.nc", WARM, kind="NETCDF3_CLASSIC", axis="y")
temperatures("nan.nc", WARM.filled(np.nan), kind="NETCDF3_CLASSIC")


def stored(file, name, kind, axes, values, fill=None, **attributes):
    variable = file.createVariable(name, kind, axes, fill_value=fill)
    variable.set_auto_maskandscale(False)
    variable.setncatts(attributes)
    variable[slice(len(values)) if axes else ...] = values


for kind in ["NETCDF3_CLASSIC", "NETCDF3_64BIT_OFFSET", "NETCDF3_64BIT_DATA", "NETCDF4_CLASSIC", "NETCDF4"]:
    with netCDF4.Dataset(f"{kind.lower()}.nc", "w", format=kind) as file:
        file.setncatts({"title": "A run", "remark": "", "steps": np.array([1, 2], "i4")})
        file.createDimension("time", None)
        file.createDimension("x", 3)
        stored(file, "time", "f8", ("time",), [0.5, 1.5], units="s")
        stored(file, "u", "f4", ("time", "x"), [[1, -9, 3], [1e20, 5, 6]], fill=-9, missing_value=1e20)
        stored(file, "late", "i2", ("time",), [7])
        stored(file, "bounded", "i4", ("x",), [-1, 5, 11], valid_range=np.array([0, 10], "i4"))
        stored(file, "octets", "i1", ("x",), [-127, -1, 2], _Unsigned="true", scale_factor=0.5)
        stored(file, "letters", "S1", ("x",), [b"a", b"b", b"c"])
        stored(file, "g", "f8", (), 9.81)

with netCDF4.Dataset("one-record.nc", "w", format="NETCDF3_64BIT_DATA") as file:
    file.createDimension("time", None)
    file.createDimension("x", 3)
    stored(file, "n", "i2", ("time",), [1, 2, 3])
    stored(file, "huge", "i8", ("x",), [2**53 + 1, -(2**63) + 2, -(2**63) + 1])

# VTK

for name, u, options in [
    ("mesh.vtu", 3, {}),
    ("mesh-near.vtu", 3 + 1e-12, {}),
    ("mesh-off.vtk", 3.1, {}),
    ("mesh-plain.vtu", 3, {"compression": None}),
    ("mesh-lzma.vtu", 3, {"compression": "lzma"}),
    ("mesh-text.vtk", 3, {"binary": False}),
]:
    points = [[0.0, 0, 0], [1, 0, 0], [0, 1, 0]]
    meshio.Mesh(points, [("triangle", [[0, 1, 2]])], point_data={"u": [1.5, 2.5, u]}).write(name, **options)


def array(name, values):
    made = numpy_to_vtk(np.asarray(values), deep=True)
    made.SetName(name)
    return made


def with_points(grid):
    points = vtk.vtkPoints()
    points.SetData(array("Points", [[x, y, 0.0] for y in (0, 2) for x in (0, 1, 3)]))
    grid.SetPoints(points)
    return grid


def with_data(grid):
    """Each grid has six points and two cells."""
    grid.GetPointData().SetScalars(array("u", np.arange(1, 7, dtype="f4") / np.float32(10)))
    grid.GetPointData().SetVectors(array("flow rate", np.arange(18.0).reshape(6, 3)))
    grid.GetPointData().GetVectors().GetRange(-1)
    grid.GetPointData().GetVectors().SetComponentName(1, "across")
    grid.GetCellData().SetScalars(array("colour", np.array([[0, 128, 255], [1, 2, 3]], "u1")))
    grid.GetCellData().AddArray(array("id", np.array([-1, 2**53 + 1])))
    grid.GetFieldData().AddArray(array("time", [0.25]))
    words, bits = vtk.vtkStringArray(), vtk.vtkBitArray()
    for made, name, values in [(words, "code", ["heat 2", "x" * 70]), (bits, "wet", [0, 1])]:
        made.SetName(name)
        for value in values:
            made.InsertNextValue(value)
        grid.GetCellData().AddArray(made)
    return grid


def grids():
    unstructured, polygonal = with_points(vtk.vtkUnstructuredGrid()), with_points(vtk.vtkPolyData())
    for grid in (unstructured, polygonal):
        grid.Allocate(2)
        grid.InsertNextCell(vtk.VTK_LINE, 2, [0, 3])
        grid.InsertNextCell(vtk.VTK_QUAD, 4, [1, 2, 5, 4])
    image, rectilinear, structured = vtk.vtkImageData(), vtk.vtkRectilinearGrid(), with_points(vtk.vtkStructuredGrid())
    image.SetExtent(1, 3, 0, 1, 0, 0)
    image.SetOrigin(-2, 0, 0)
    image.SetSpacing(2, 2, 1)
    rectilinear.SetDimensions(3, 2, 1)
    rectilinear.SetXCoordinates(array("x", [0.0, 1, 3]))
    rectilinear.SetYCoordinates(array("y", [0.0, 2]))
    rectilinear.SetZCoordinates(array("z", [0.0]))
    structured.SetDimensions(3, 2, 1)
    return {
        "vtu": (unstructured, vtk.vtkXMLUnstructuredGridWriter, vtk.vtkUnstructuredGridWriter),
        "vtp": (polygonal, vtk.vtkXMLPolyDataWriter, vtk.vtkPolyDataWriter),
        "vti": (image, vtk.vtkXMLImageDataWriter, vtk.vtkStructuredPointsWriter),
        "vtr": (rectilinear, vtk.vtkXMLRectilinearGridWriter, vtk.vtkRectilinearGridWriter),
        "vts": (structured, vtk.vtkXMLStructuredGridWriter, vtk.vtkStructuredGridWriter),
    }


def write(writer, grid, name, **settings):
    for setting, value in settings.items():
        getattr(writer, f"Set{setting}")(value)
    writer.SetInputData(grid)
    writer.SetFileName(name)
    writer.Write()


TEXT, BASE64, APPENDED = vtk.vtkXMLWriter.Ascii, vtk.vtkXMLWriter.Binary, vtk.vtkXMLWriter.Appended
NONE, ZLIB, LZ4 = vtk.vtkXMLWriter.NONE, vtk.vtkXMLWriter.ZLIB, vtk.vtkXMLWriter.LZ4
for kind, (grid, xml, legacy) in grids().items():
    with_data(grid)
    write(xml(), grid, f"text.{kind}", DataMode=TEXT)
    write(xml(), grid, f"appended.{kind}", DataMode=APPENDED, CompressorType=ZLIB, BlockSize=48)
    write(legacy(), grid, f"text-{kind}.vtk", FileType=vtk.VTK_ASCII, FileVersion=42)
    write(legacy(), grid, f"binary-{kind}.vtk", FileType=vtk.VTK_BINARY, FileVersion=51)
    if kind == "vtu":
        write(xml(), grid, "lz4.vtu", DataMode=BASE64, CompressorType=LZ4)
        write(xml(), grid, "raw.vtu", EncodeAppendedData=False, CompressorType=NONE, ByteOrder=0, HeaderType=64)
        write(xml(), grid, "pieces.vtu", NumberOfPieces=2)
        write(legacy(), grid, "old-binary.vtk", FileType=vtk.VTK_BINARY, FileVersion=42)

with gzip.GzipFile("table.csv.gz", "wb", mtime=0) as file:
    file.write(b"case,h,error\ncoarse,0.1,0.0125\nfine,0.05,0.0031\n")
