"""Writes random HDF5 files, and beside each a .npz file with what h5py reads from it.

Usage: h5py_sweep.py FOLDER COUNT. File N.h5 depends only on N and on the version of HDF5.
"""

import math
import random
import sys
from pathlib import Path
from typing import Any

import h5py
import numpy
from numpy.typing import NDArray

NUMBERS = ["<f8", ">f8", "<f4", ">f4", "<f2", "i1", "u1", "<i2", ">u2", ">i4", "<u4", "<i8", ">u8", "<c16", ">c8", "?"]
RECORDS = [[("n", "<i2"), ("u", ">f8")], [("v", "<f4", (2, 3)), ("inner", [("k", "u1"), ("z", "<c8")])]]

# Each side of the sizes at which an index of chunks gains a level or is cut into pages.
CHUNK_COUNTS = [1, 4, 5, 65, 245, 1024, 1025, 2049, 4200, 9000, 131_060, 131_061, 133_200, 270_000]


def any_values(rng: random.Random, shape: tuple[int, ...]) -> NDArray[Any]:
    """Values of any type, none of them zero, so that a lost chunk shows."""
    kind = numpy.dtype(rng.choice([*NUMBERS, *RECORDS, "S5"]))
    octets = numpy.random.default_rng(rng.getrandbits(32)).integers(1, 8, math.prod(shape) * kind.itemsize, dtype="u1")
    content = octets % 2 if kind.kind == "b" else octets + 64
    return content.view(kind).reshape(shape)


def any_shape(rng: random.Random) -> tuple[tuple[int, ...], tuple[int, ...]]:
    """A shape, and that of its chunks."""
    if rng.random() < 0.1:
        return (rng.choice(CHUNK_COUNTS),), (1,)
    rank = rng.randint(1, 4)
    shape = tuple(rng.randint(1, round(rng.choice([30, 1000, 20_000]) ** (1 / rank))) for _ in range(rank))
    return shape, tuple(rng.choice([1, length, rng.randint(1, length)]) for length in shape)


def any_storage(rng: random.Random, shape: tuple[int, ...], chunks: tuple[int, ...]) -> dict[str, Any]:
    """The arguments of create_dataset that choose the layout, the index of chunks and the filters."""
    settings = h5py.h5p.create(h5py.h5p.DATASET_CREATE)
    layout = rng.choice(["contiguous", "compact", "implicit", "fixed", "fixed", "growing", "growing", "growing"])
    if layout == "compact" and math.prod(shape) < 1000:
        settings.set_layout(h5py.h5d.COMPACT)
    if layout in ("contiguous", "compact"):
        return {"dcpl": settings}
    limits = [rng.choice([length, length, length + rng.randint(1, 9)]) for length in shape]
    if layout == "implicit":
        settings.set_alloc_time(h5py.h5d.ALLOC_TIME_EARLY)
        return {"dcpl": settings, "chunks": chunks, "maxshape": tuple(limits)}
    unlimited = rng.choices(range(len(shape)), k=rng.randint(1, 2)) if layout == "growing" else []
    return {
        "chunks": chunks,
        "maxshape": tuple(None if axis in unlimited else limit for axis, limit in enumerate(limits)),
        "compression": rng.choice([None, "gzip", "lzf"]),
        "shuffle": rng.random() < 0.3,
        "fletcher32": rng.random() < 0.3,
    }


def add_dataset(rng: random.Random, group: h5py.Group, name: str) -> None:
    shape, chunks = any_shape(rng)
    values = any_values(rng, shape)
    fill = 7 if values.dtype.kind in "fiu" and rng.random() < 0.5 else None
    storage = any_storage(rng, shape, chunks)
    if storage.get("fletcher32") is False and values.dtype.kind in "fiu" and values.dtype.itemsize > 2 and rng.random() < 0.5:
        storage["scaleoffset"] = rng.randint(0, 3) if values.dtype.kind == "f" else 0
    dataset = group.create_dataset(name, shape, values.dtype, fillvalue=fill, **storage)

    # Rows that are never written hold the fill value. Many chunks at once would take HDF5 gigabytes.
    first, last = (0, shape[0]) if rng.random() < 0.6 else sorted(rng.randint(0, shape[0]) for _ in range(2))
    for start in range(first, last, 5000):
        rows = slice(start, min(last, start + 5000))
        dataset[rows] = values[rows]


def write(path: Path, rng: random.Random) -> None:
    options = {
        "libver": (rng.choice(["earliest", "v108", "v110", "latest", "latest"]), "latest"),
        "userblock_size": rng.choice([0, 0, 0, 1024]),
        "track_order": rng.random() < 0.3,
    }
    with h5py.File(path, "w", **options) as file:
        group = file.require_group(rng.choice(["/", "a", "a/b"]))
        add_dataset(rng, group, "u")

        # Many links or attributes move from the object's header to a heap with an index, and deleted ones leave gaps there.
        for number in range(rng.choice([0, 0, 3, 12, 150, 1500])):
            group[f"small{number}"] = any_values(rng, (2,))
        for number in range(rng.choice([0, 0, 3, 12, 150])):
            group.attrs[f"note{number}"] = any_values(rng, rng.choice([(), (3,), (3,), (700,)]))
        for holder in (group, group.attrs):
            for name in [name for name in holder if name != "u" and rng.random() < 0.1]:
                del holder[name]
        if rng.random() < 0.3:
            group["words"] = [f"é{'x' * rng.randint(0, 30)}" for _ in range(rng.choice([1, 500]))]


def contents(item: h5py.Group | h5py.Dataset) -> dict[str, Any]:
    name = item.name[1:]
    arrays = {f"{name}@{key}": item.attrs[key] for key in item.attrs}
    if isinstance(item, h5py.Dataset):
        arrays[name] = item.asstr()[()].astype(str) if item.dtype == object else whole(item)
        return arrays
    for child in item.values():
        arrays |= contents(child)
    return arrays


def whole(dataset: h5py.Dataset) -> NDArray[Any]:
    return numpy.concatenate([dataset[start : start + 5000] for start in range(0, len(dataset), 5000)])


def main(folder: Path, count: int) -> None:
    for seed in range(count):
        path = folder / f"{seed}.h5"
        write(path, random.Random(seed))
        with h5py.File(path) as file:
            numpy.savez(path.with_suffix(".npz"), **contents(file))
    print(h5py.version.hdf5_version)


if __name__ == "__main__":
    main(Path(sys.argv[1]), int(sys.argv[2]))
