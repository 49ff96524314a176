namespace EquationFree.Verification.Tables.Arrays.Hdf5;

/// <summary>Reads every dataset of an HDF5 file as the array "group/name", and every attribute as "group/name@attribute".</summary>
internal sealed class Hdf5File(ArraySet arrays, bool byFirstRules)
{
    private readonly LinkResolver links = new(arrays);
    private readonly Dictionary<Place, string> paths = [];

    // The whole file is measured against the limits before any of it is unpacked, and references need the paths of all objects.
    private readonly List<Planned> planned = [];

    public static Origin Read(byte[] bytes, ArraySet arrays, bool byFirstRules)
    {
        var (file, reader) = (new Hdf5Storage(bytes, arrays.Source), new Hdf5File(arrays, byFirstRules));
        reader.Visit(new Place(file, file.Root), "", depth: 0);
        foreach (var (name, shape, type, read) in reader.planned)
        {
            arrays.Current = name;
            var content = read();
            foreach (var field in type.Fields)
            {
                var array = field.Decode(name, shape, content, type.Size);
                arrays.Add(array);
                if (field.Labels is not { } labels)
                    continue;
                arrays.Claim(array.Name, cellCount: 1, labels.Length);
                arrays.Add(ArrayTable.OneText(array.Name + ArrayTable.Labels, labels));
            }
        }

        return arrays.ToOrigin();
    }

    private static IEnumerable<ByteReader> Attributes(ObjectHeader header)
    {
        if (header.Find(MessageType.AttributeInfo) is not { } info)
            return header.All(MessageType.Attribute);
        var hasOrder = (info.Skip(1).Byte() & 1) != 0;
        return header.All(MessageType.Attribute).Concat(FractalHeap.Messages(header.File, info.Skip(hasOrder ? 2 : 0), idOffset: 0));
    }

    private void Visit(Place place, string name, int depth)
    {
        var header = new ObjectHeader(place.File, place.Address);
        var members = Links.Of(header);

        // Of an object's several names, the choice must not depend on the order in which the file lists them.
        if (!paths.TryGetValue(place, out var known) || string.CompareOrdinal(name, known) < 0)
            paths[place] = name;

        // What is neither a group nor a dataset is a named type.
        if (members is null && (header.Find(MessageType.Dataspace) ?? header.Find(MessageType.Layout)) is not null)
            PlanDataset(header, name);
        else if (members is null)
            header.Get(MessageType.Datatype);
        else
            arrays.Claim(name, cellCount: 0, byteCount: 0);
        foreach (var attribute in Attributes(header))
            PlanAttribute(place.File, attribute, name);
        if (depth > Limits.Depth && members is not null)
            throw arrays.Refusal(name, Invariant($"groups link in a circle, or nest deeper than the limit of {Limits.Depth}"));
        foreach (var link in members ?? [])
        {
            arrays.Current = depth == 0 ? link.Name : $"{name}/{link.Name}";
            Visit(links.Resolve(place, link), arrays.Current, depth + 1);
        }
    }

    private void PlanDataset(ObjectHeader header, string name)
    {
        var type = TypeOf(header.File, header.Get(MessageType.Datatype));
        var space = Dataspace.Read(header.File, header.Get(MessageType.Dataspace));
        var dataset = new Dataset(header, space, type.Size);
        Plan(new Planned(name, space.Shape, type, dataset.Read), dataset.UnpackedSize);
    }

    private void PlanAttribute(Hdf5Storage file, ByteReader message, string owner)
    {
        var (version, flags) = (message.Byte(), message.Byte());
        Damage.Unless(version is >= 1 and <= 3, "an attribute is of no known version");
        var (nameSize, typeSize, spaceSize) = (message.UInt16(), message.UInt16(), message.UInt16());
        message.Skip(version == 3 ? 1 : 0);
        var name = arrays.Current = $"{owner}@{Field.TerminatedText(Next(nameSize))}";
        var type = TypeOf(file, Inner(typeSize, MessageType.Datatype, isShared: (flags & 1) != 0));
        var shape = Dataspace.Read(file, Inner(spaceSize, MessageType.Dataspace, isShared: (flags & 2) != 0)).Shape;
        var size = ArrayTable.SizeOf(shape) * type.Size;
        Plan(new Planned(name, shape, type, () => message.Take((long)size)), size);

        ReadOnlyMemory<byte> Next(int length) => message.Take(version == 1 ? length + (-length & 7) : length);
        ByteReader Inner(int length, MessageType kind, bool isShared) =>
            isShared && version > 1 ? ObjectHeader.Shared(file, new ByteReader(Next(length)), kind) : new ByteReader(Next(length));
    }

    private Datatype TypeOf(Hdf5Storage file, ByteReader message)
    {
        string PathOf(long address) => paths.TryGetValue(new Place(file, address), out var path) ? $"/{path}" : "";
        return new Datatypes(file, arrays, PathOf, byFirstRules).Read(message);
    }

    private void Plan(Planned array, double unpackedSize)
    {
        if (byFirstRules && array.Type.Refers)
            return;
        var cells = ArrayTable.SizeOf(array.Shape) * array.Type.Fields.Sum(field => ArrayTable.SizeOf(field.Shape));
        arrays.Claim(array.Name, cells, unpackedSize);
        planned.Add(array);
    }

    private sealed record Planned(string Name, int[] Shape, Datatype Type, Func<ReadOnlyMemory<byte>> Read);
}
