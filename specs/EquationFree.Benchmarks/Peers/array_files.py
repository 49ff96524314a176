"""Writes and compares files of arrays, as users of netCDF4, meshio and h5py would.

Usage: array_files.py write FILE SIZE FACTOR, or array_files.py compare FILE FILE. A file's name chooses its form.
"""

import sys
from typing import Any

import numpy
from numpy.typing import NDArray


def write(path: str, size: int, factor: float) -> None:
    values = numpy.random.default_rng(1).random(size) * factor
    if path.endswith(".nc"):
        import netCDF4

        with netCDF4.Dataset(path, "w", format="NETCDF3_CLASSIC" if "classic" in path else "NETCDF4") as file:
            file.createDimension("x", size)
            file.createVariable("u", "f8", ("x",), zlib="deflated" in path)[:] = values
    elif path.endswith(".h5"):
        import h5py

        with h5py.File(path, "w") as file:
            for index, row in enumerate(values.reshape(-1, 10)):
                file[f"u{index}"] = row
    else:
        import meshio

        # Each point brings eight values: three coordinates, one of the field, and a line's two ends, its offset and its type.
        table = values.reshape(-1, 8)
        lines = numpy.column_stack([numpy.arange(len(table)), numpy.roll(numpy.arange(len(table)), 1)])
        mesh = meshio.Mesh(table[:, :3].copy(), [("line", lines)], point_data={"u": table[:, 3].copy()})
        mesh.write(path, binary="text" not in path)


def read(path: str) -> list[NDArray[Any]]:
    """Only the library that the file needs is imported, since that is much of the time."""
    if path.endswith(".nc"):
        import netCDF4

        return [netCDF4.Dataset(path)["u"][:]]
    import meshio

    mesh = meshio.read(path)
    return [mesh.points, mesh.cells[0].data, mesh.point_data["u"]]


def main(command: str, first: str, *rest: str) -> int:
    if command == "write":
        write(first, int(rest[0]), float(rest[1]))
        return 0
    pairs = zip(read(first), read(rest[0]))
    return 0 if all(numpy.allclose(actual, expected, rtol=1e-9, atol=0) for expected, actual in pairs) else 1


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
