namespace EquationFree.Verification.Tables.Arrays.Vtk;

/// <summary>Reads the five kinds of dataset of VTK's XML form: .vtu, .vtp, .vti, .vtr and .vts.</summary>
internal sealed class XmlVtk(Element dataset, XmlValues values, ArraySet arrays)
{
    public static bool StartsSo(ReadOnlySpan<byte> start) =>
        start.TrimStart("\uFEFF \t\r\n"u8).StartsWith("<"u8) && start.IndexOf("<VTKFile"u8) >= 0;

    public static Origin Read(byte[] bytes, ArraySet arrays)
    {
        var (xml, appended) = Split(bytes);
        var root = Element.Parse(xml);
        var type = root["type"] ?? "";
        if (type is not ("UnstructuredGrid" or "PolyData" or "ImageData" or "RectilinearGrid" or "StructuredGrid"))
        {
            throw new InvalidDataException(
                $"VTK's type {Wording.Quote(type)} cannot be read. If the file only lists others, compare the folders that hold those");
        }

        var dataset = root.Children.Find(child => child.Name == type) ?? throw Damage.Of($"it has no element {type}");
        var reader = new XmlVtk(dataset, new XmlValues(root, appended, arrays), arrays);
        foreach (var part in dataset.Children.FindAll(part => part.Name != "Piece"))
            reader.AddAll(part.Name == "FieldData" ? part : throw Unknown(part), Mesh.FieldData, tuples: null);
        var pieces = dataset.Children.FindAll(part => part.Name == "Piece");
        for (var index = 0; index < pieces.Count; index++)
            reader.ReadPiece(pieces[index], Mesh.Piece(index));
        return pieces.Count > 0 ? arrays.ToOrigin() with { IsMesh = true } : throw Damage.Of("it has no piece");
    }

    /// <summary>Appended data start after an underscore. They may be raw bytes, so they are cut out of the XML.</summary>
    private static (byte[] Xml, ReadOnlyMemory<byte> Appended) Split(byte[] bytes)
    {
        var element = bytes.AsSpan().IndexOf("<AppendedData"u8);
        if (element < 0)
            return (bytes, default);
        var (start, end) = (element + bytes.AsSpan(element).IndexOf((byte)'_'), bytes.AsSpan().LastIndexOf("</AppendedData"u8));
        if (end < element)
            throw new InvalidDataException("the file is cut short: its appended data have no end");
        return start < element || start > end ? (bytes, default) : ([.. bytes[..start], .. bytes[end..]], bytes.AsMemory((start + 1)..end));
    }

    private static InvalidDataException Unknown(Element part) => new($"the element {Wording.Quote(part.Name)} cannot be read");

    private static IEnumerable<Element> ArraysIn(Element part) =>
        part.Children.Select(child => child.Name is "DataArray" or "Array" ? child : throw Unknown(child));

    private void ReadPiece(Element piece, string prefix)
    {
        arrays.Current = null;
        int Stated(string what) => XmlValues.Count(piece, $"NumberOf{what}") ?? 0;
        var dimensions = dataset.Name is "UnstructuredGrid" or "PolyData" ? null : AddGrid(piece, prefix);
        var (points, cells) = dimensions is null
            ? (Stated("Points"), checked(Stated("Cells") + Stated("Verts") + Stated("Lines") + Stated("Polys") + Stated("Strips")))
            : VtkValues.Counts(dimensions);
        foreach (var part in piece.Children)
        {
            switch (part.Name)
            {
                case "PointData":
                    AddAll(part, prefix + Mesh.PointData, points);
                    break;
                case "CellData":
                    AddAll(part, prefix + Mesh.CellData, cells);
                    break;
                case "FieldData":
                    AddAll(part, prefix + Mesh.FieldData, tuples: null);
                    break;
                case "Points":
                    foreach (var array in ArraysIn(part))
                        arrays.Add(values.Array(prefix + Mesh.Points, array, points));
                    break;
                case "Coordinates" when dimensions is not null && part.Children.Count == dimensions.Length:
                    foreach (var (axis, array) in ArraysIn(part).Index())
                        arrays.Add(values.Array(prefix + Mesh.Coordinates(axis), array, (int)dimensions[axis]));
                    break;
                case "Cells" or "Verts" or "Lines" or "Polys" or "Strips":
                    AddCells(part, $"{prefix}{part.Name.ToLowerInvariant()}/", Stated(part.Name));
                    break;
                default:
                    throw Unknown(part);
            }
        }
    }

    /// <summary>Adds what the attributes say of a grid, and returns its dimensions.</summary>
    private double[] AddGrid(Element piece, string prefix)
    {
        var (dimensions, first) = VtkValues.OfExtent(VtkValues.Numbers(piece["Extent"] ?? dataset["WholeExtent"] ?? "", 6));
        arrays.Claim(prefix + Mesh.Dimensions, dimensions.Length, byteCount: 0);
        arrays.Add(VtkValues.Array(prefix + Mesh.Dimensions, dimensions));
        if (dataset.Name != "ImageData")
            return dimensions;
        var (origin, spacing) = (VtkValues.Numbers(dataset["Origin"] ?? "0 0 0", 3), VtkValues.Numbers(dataset["Spacing"] ?? "1 1 1", 3));
        var direction = dataset["Direction"] is { } matrix ? VtkValues.Numbers(matrix, 9) : [];
        foreach (var array in VtkValues.Image(prefix, origin, spacing, direction, first))
            arrays.Add(array);
        return dimensions;
    }

    private void AddAll(Element part, string prefix, int? tuples)
    {
        foreach (var array in ArraysIn(part))
            arrays.Add(values.Array(prefix + array["Name"], array, tuples ?? XmlValues.Count(array, "NumberOfTuples")));
    }

    /// <summary>Writers differ in whether they list a kind of cell of which there are none, so its empty arrays are left out.</summary>
    private void AddCells(Element part, string prefix, int count)
    {
        List<Column> found = [.. ArraysIn(part).Select(
            array => values.Array(prefix + array["Name"], array, array["Name"] is Mesh.Offsets or Mesh.Types ? count : null))];
        var ends = found.Find(array => array.Name == prefix + Mesh.Offsets);
        var members = found.Find(array => array.Name == prefix + Mesh.Connectivity);
        if (count > 0 && (ends is null || ends.Values[^1] != members?.Count))
            throw Damage.Of("its cells do not end where their points do");
        found.FindAll(array => array.Count > 0).ForEach(arrays.Add);
    }
}
