using PureHDF;
using PureHDF.VOL.Native;

namespace EquationFree.Verification.Tables.Arrays;

/// <summary>Reads every dataset of an HDF5 file as the array "group/name", and every attribute as "group/name@attribute".</summary>
internal sealed class Hdf5File
{
    private const string Repack = "Copy the file with: h5repack -l CONTI -f NONE";

    private readonly ArraySet arrays;

    // The whole file is measured against the limits before any of it is unpacked.
    private readonly List<(string Name, Action Read)> pending = [];
    private string? current;

    private Hdf5File(ArraySet arrays) => this.arrays = arrays;

    public static void Read(Stream stream, ArraySet arrays)
    {
        var reader = new Hdf5File(arrays);
        try
        {
            // Given its path, a file's links to others start from its own folder.
            using var file = stream is FileStream named ? H5File.OpenRead(named.Name) : H5File.Open(stream, leaveOpen: true);
            reader.Visit(file, "", depth: 0);
            foreach (var (name, read) in reader.pending)
            {
                reader.current = name;
                read();
            }
        }
        catch (Exception error) when (error is not (InputException or OutOfMemoryException))
        {
            // PureHDF throws plain exceptions.
            var cause = error.GetBaseException().Message.Split(". ")[0].TrimEnd('.');
            var remedy = cause.Contains("find filter") ? ". Write it with gzip compression, or with none" : "";
            throw arrays.Refusal(reader.current, $"cannot be read as HDF5: {cause}{remedy}", error);
        }
    }

    private static bool Refers(IH5DataType type) => type.Class switch
    {
        H5DataTypeClass.Reference => true,
        H5DataTypeClass.VariableLength => Refers(type.VariableLength.BaseType),
        H5DataTypeClass.Compound => type.Compound.Members.Any(member => Refers(member.Type)),
        _ => false,
    };

    private void Visit(IH5Object item, string name, int depth)
    {
        current = name == "" ? null : name;
        if (item is IH5UnresolvedLink)
            throw arrays.Refusal(name, "this link leads nowhere");
        if (item is NativeDataset dataset)
            PlanDataset(dataset, name);
        foreach (var attribute in item.Attributes())
            PlanAttribute(attribute, $"{name}@{attribute.Name}");
        if (item is not IH5Group group)
            return;
        if (depth > Limits.Depth)
            throw arrays.Refusal(name, Invariant($"groups link in a circle, or nest deeper than the limit of {Limits.Depth}"));
        arrays.Claim(name, cellCount: 0, byteCount: 0);
        foreach (var child in group.Children())
            Visit(child, depth == 0 ? child.Name : $"{name}/{child.Name}", depth + 1);
    }

    private void PlanAttribute(IH5Attribute attribute, string name) =>
        Plan(name, attribute.Space, attribute.Type, () => Hdf5Internals.BytesOf(attribute), () => attribute.Read<string[]>());

    private void PlanDataset(NativeDataset dataset, string name)
    {
        if (Hdf5Internals.IsStoredElsewhere(dataset))
            throw arrays.Refusal(name, $"its values are stored in other files. {Repack}");
        if (Hdf5Internals.WouldMisplaceChunks(dataset))
            throw arrays.Refusal(name, $"in the newest HDF5 format, a dataset that can grow along a later axis cannot be read. {Repack}");

        // Chunks are unpacked whole, however little of them the dataset uses.
        var stored = dataset.Layout.Class == H5DataLayoutClass.Chunked
            ? dataset.Space.Dimensions.Zip(dataset.Layout.Chunks, (length, chunk) => Math.Ceiling((double)length / chunk) * chunk)
                .Aggregate(1.0, (size, length) => size * length)
            : 0;
        Plan(name, dataset.Space, dataset.Type, () => Hdf5Internals.BytesOf(dataset), () => Hdf5Internals.StringsOf(dataset), stored);
    }

    private void Plan(string name, IH5Dataspace space, IH5DataType type, Func<byte[]> bytes, Func<string[]> strings, double stored = 0)
    {
        if (Refers(type))
        {
            arrays.PassOver(name);
            return;
        }

        int[] shape = space.Type == H5DataspaceType.Null
            ? [0]
            : [.. space.Dimensions.Select(length => (int)Math.Min(length, int.MaxValue))];
        var size = ArrayTable.SizeOf(shape);
        var fields = type.Class == H5DataTypeClass.VariableLength ? null : Fields(type, name);
        arrays.Claim(name, size * (fields?.Count ?? 1), Math.Max(size, stored) * type.Size);
        pending.Add((name, fields is null ? ReadStrings : ReadFields));

        void ReadFields()
        {
            var content = size == 0 ? [] : bytes();
            fields.ForEach(field => arrays.Add(field.Decode(name, shape, content, type.Size)));
        }

        void ReadStrings()
        {
            var cells = new ColumnBuilder();
            Array.ForEach(size == 0 ? [] : strings(), text => cells.AddString(text ?? ""));
            arrays.Add(cells.ToArray(name, shape));
        }
    }

    private List<Field> Fields(IH5DataType type, string name)
    {
        List<Field>? fields = type.Class switch
        {
            H5DataTypeClass.FloatingPoint => [new(CellKind.Real, type.Size, Hdf5Internals.IsBigEndian(type))],
            H5DataTypeClass.FixedPoint =>
                [new(type.FixedPoint.IsSigned ? CellKind.Signed : CellKind.Unsigned, type.Size, Hdf5Internals.IsBigEndian(type))],
            H5DataTypeClass.BitField => [new(CellKind.Unsigned, type.Size, Hdf5Internals.IsBigEndian(type))],
            H5DataTypeClass.String => [new(CellKind.Utf8, type.Size, IsBigEndian: false)],
            H5DataTypeClass.Enumerated => Fields(type.Enumeration.BaseType, name),
            H5DataTypeClass.Array when Fields(type.Array.BaseType, name) is [{ Name: "", Shape: [] } cell] =>
                [cell with { Shape = [type.Size / cell.Size] }],
            H5DataTypeClass.Compound => Members(type.Compound, name),
            _ => null,
        };
        return fields is not null && fields.TrueForAll(field => field.IsReadable)
            ? fields
            : throw arrays.Refusal(name, Invariant($"cells of the HDF5 class {type.Class}, of {type.Size} bytes, cannot be read"));
    }

    /// <summary>HDF5 has no complex numbers. By custom they are records of a real and an imaginary part.</summary>
    private List<Field> Members(ICompoundType record, string name)
    {
        List<Field> fields = [.. record.Members.SelectMany(
            member => Fields(member.Type, name).Select(field => field.Within(member.Name, member.Offset)))];
        return fields is [{ Kind: CellKind.Real, Shape: [] } real, { Kind: CellKind.Real, Shape: [] } imaginary]
            && (real.Name, imaginary.Name) is ("r", "i") or ("re", "im") or ("real", "imag")
            && imaginary.Size == real.Size && imaginary.Offset == real.Offset + real.Size
            ? [real with { Kind = CellKind.Complex, Size = 2 * real.Size, Name = "" }]
            : fields;
    }
}
