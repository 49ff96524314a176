"""Writes the NumPy and HDF5 files of the tests into the current folder. The tests need neither library."""
import pickle

import h5py
import numpy

t = numpy.array([0.0, 0.5, 1.0])
u = numpy.array([1.5, -2.25, 3.0])
field = numpy.arange(24.0).reshape(2, 3, 4)
matrix = numpy.column_stack([t, u])
records = numpy.array([(1, 1.5, b"ab"), (2, -2.25, b"c")], dtype=[("n", "<i4"), ("u", ">f8"), ("label", "S2")])

# One array of each type of element. The tests hold the values.
kinds = {
    "f8": u, "f4": u.astype("<f4"), "f2": u.astype("<f2"), "big_f8": u.astype(">f8"), "big_i2": numpy.array([1, -2, 300], ">i2"),
    "i1": numpy.array([1, -2, 3], "i1"), "u4": numpy.array([1, 2, 4_000_000_000], "<u4"),
    "i8": numpy.array([1, -2, 2**53 + 1]), "u8": numpy.array([1, 2, 2**64 - 1], "<u8"),
    "flags": numpy.array([True, False, True]), "c16": u + 1j * t, "c8": (u - 1j * t).astype("<c8"),
    "bytes": numpy.array([b"ab", b"c", b"1.10"]), "scalar": numpy.float64(2.5), "empty": numpy.zeros((0, 3)),
    "field": field, "records": records,
}

numpy.save("matrix.npy", matrix)
numpy.save("matrix-fortran.npy", numpy.asfortranarray(matrix))
numpy.save("matrix-transposed.npy", matrix.T.copy())
numpy.save("vector.npy", u)
numpy.save("vector-as-column.npy", u.reshape(3, 1))
numpy.save("records.npy", records)
numpy.save("objects.npy", numpy.array([{"a": 1}], dtype=object))
numpy.savez("objects.npz", u=u, settings={"a": 1})
numpy.savez_compressed("kinds.npz", **kinds, words=numpy.array(["é", "bc"]), fortran=numpy.asfortranarray(field))
with open("plain.pkl", "wb") as file:
    pickle.dump([1.5], file)

run = {"t": t, "u": u, "psi": u + 1j * t, "field": field}
moved = field.copy()
moved[1, 2, 3] += 0.5
changes = {
    "run": run, "run-moved": run | {"field": moved}, "run-turned": run | {"psi": u - 1j * t},
    "run-reshaped": run | {"field": field.reshape(3, 2, 4)}, "run-short": {name: run[name] for name in ["t", "psi", "field"]},
}
for name, arrays in changes.items():
    numpy.savez(f"{name}.npz", **arrays)

with h5py.File("run.h5", "w") as file:
    for name, array in run.items():
        file.create_dataset(name, data=array, compression="gzip", shuffle=True)

for name, version in [("kinds.h5", "earliest"), ("kinds-latest.h5", "latest")]:
    with h5py.File(name, "w", libver=version) as file:
        for key, array in kinds.items():
            file[key] = array
        file["words"] = ["é", "bc"]
        file.create_dataset("step/chunked", data=field, chunks=(1, 2, 3), fletcher32=True, maxshape=(None, 3, 4))
        file["step"].attrs["time"] = 0.25
        file["step"].attrs["origin"] = [1, 2]
        file.attrs["code"] = "heat"
        file["alias"] = h5py.SoftLink("/f8")

with h5py.File("huge.h5", "w") as file:
    file.create_dataset("u", shape=(100_000, 100_000), dtype="f8", chunks=(100, 100))
with h5py.File("loop.h5", "w") as file:
    file["a/u"] = u
    file["a/again"] = file["a"]
with h5py.File("growing.h5", "w", libver="latest") as file:
    file.create_dataset("u", data=field, chunks=(1, 2, 3), maxshape=(2, 3, None))
with h5py.File("scales.h5", "w") as file:
    file["t"], file["u"] = t, u
    file["t"].make_scale()
    file["u"].dims[0].attach_scale(file["t"])
with h5py.File("szip.h5", "w") as file:
    file.create_dataset("u", data=numpy.zeros(1000), compression="szip")
