using System.Text.RegularExpressions;

namespace EquationFree.Verification.Tables.Arrays.Vtk;

/// <summary>Reads a legacy VTK file, as text or binary: a title, and then sections that each start with a keyword.</summary>
internal sealed partial class LegacyVtk(LegacyValues values, ArraySet arrays)
{
    private const int TitleLine = 2;

    private string dataset = "";
    private int? points;
    private int cells, cellTypes;
    private double[] origin = [0, 0, 0], spacing = [1, 1, 1], direction = [];
    private int[] firstPoint = [0, 0, 0];

    // What the arrays that come next lie on, and how many points or cells that is.
    private string section = Mesh.FieldData;
    private int tuples;

    public static bool StartsSo(ReadOnlySpan<byte> start) =>
        start.TrimStart("\uFEFF"u8) is { Length: >= 14 } text && System.Text.Ascii.EqualsIgnoreCase(text[..14], "# vtk DataFile"u8);

    public static Origin Read(byte[] bytes, ArraySet arrays)
    {
        var (values, asides) = (new LegacyValues(bytes, arrays), new Asides());
        values.Line();
        var title = values.Line();
        if (!StockTitle().IsMatch(title))
            asides.Add(TitleLine, title);
        values.IsBinary = values.Keyword() switch
        {
            "BINARY" => true,
            "ASCII" => false,
            _ => throw Damage.Of("its third line says neither ASCII nor BINARY"),
        };
        new LegacyVtk(values, arrays).ReadSections();
        return arrays.ToOrigin() with { Asides = asides, IsMesh = true };
    }

    /// <summary>A title that only tells which library wrote the file.</summary>
    [GeneratedRegex(@"^(|vtk output|written by meshio v[\w.]+)$")]
    private static partial Regex StockTitle();

    private static InvalidDataException Unknown(string keyword) =>
        Damage.Of($"{Wording.Quote(keyword)} stands where a section should start");

    private void ReadSections()
    {
        for (var keyword = values.Keyword(); keyword != ""; keyword = values.Keyword())
        {
            if (keyword == "FIELD")
                ReadFields();
            else if (keyword is "POINT_DATA" or "CELL_DATA")
                StartData(keyword);
            else if (section == Mesh.FieldData)
                ReadGeometry(keyword);
            else
                arrays.Add(Attribute(keyword));
            arrays.Current = null;
        }

        if ((points is null && dataset != "") || (dataset == "UNSTRUCTURED_GRID" && cellTypes != cells))
            throw new InvalidDataException("the file is cut short or damaged: it lacks its points, or the types of some cells");
        if (dataset != "STRUCTURED_POINTS")
            return;
        foreach (var array in VtkValues.Image(piece: "", origin, spacing, direction, firstPoint))
            arrays.Add(array);
    }

    private void StartData(string keyword)
    {
        (section, tuples) = (keyword == "POINT_DATA" ? Mesh.PointData : Mesh.CellData, values.Count());
        var due = section == Mesh.PointData ? points : cells;
        if (tuples != due)
            throw Damage.Of(Invariant($"{keyword} is for {tuples}, but the mesh has {due ?? 0}"));
    }

    private void ReadGeometry(string keyword)
    {
        switch (keyword)
        {
            case "DATASET":
                dataset = values.Keyword();
                break;
            case "POINTS":
                points = values.Count();
                arrays.Add(values.Array(Mesh.Points, values.Word(), points.Value, components: 3));
                break;
            case "DIMENSIONS":
                AddGrid(values.Numbers(3));
                break;
            case "EXTENT":
                (var dimensions, firstPoint) = VtkValues.OfExtent(values.Numbers(6));
                AddGrid(dimensions);
                break;
            case "ORIGIN":
                origin = values.Numbers(3);
                break;
            case "SPACING" or "ASPECT_RATIO":
                spacing = values.Numbers(3);
                break;
            case "DIRECTION":
                direction = values.Numbers(9);
                break;
            case "X_COORDINATES" or "Y_COORDINATES" or "Z_COORDINATES":
                var count = values.Count();
                arrays.Add(values.Array(Mesh.Coordinates(keyword[0] - 'X'), values.Word(), count, components: 1));
                break;
            case "CELLS":
                ReadCells(Mesh.Cells);
                break;
            case "VERTICES" or "LINES" or "POLYGONS" or "TRIANGLE_STRIPS":
                ReadCells(Mesh.Polygonal["VLPT".IndexOf(keyword[0])]);
                break;
            case "CELL_TYPES":
                cellTypes = values.Count();
                AddUnlessEmpty(values.Array(Mesh.Cells + Mesh.Types, "int", cellTypes, components: 1));
                break;
            default:
                throw Unknown(keyword);
        }
    }

    private void AddGrid(double[] dimensions)
    {
        (points, cells) = VtkValues.Counts(dimensions);
        arrays.Add(VtkValues.Array(Mesh.Dimensions, dimensions));
    }

    private void AddUnlessEmpty(Column array)
    {
        if (array.Count > 0)
            arrays.Add(array);
    }

    /// <summary>The offsets are kept as the XML form has them: where each cell ends.</summary>
    private void ReadCells(string kind)
    {
        var (count, size) = (values.Count(), values.Count());
        var (ends, members) = values.IsNext("OFFSETS")
            ? (Named("OFFSETS", Mesh.Offsets, count).Skip(1).ToArray(), Named("CONNECTIVITY", Mesh.Connectivity, size).ToArray())
            : Apart(values.Array(kind + Mesh.Connectivity, "int", size, components: 1).Values, count);
        if (ends.LastOrDefault() != members.Length)
            throw Damage.Of("its cells do not end where their points do");
        cells += ends.Length;
        AddUnlessEmpty(VtkValues.Array(kind + Mesh.Offsets, ends));
        AddUnlessEmpty(VtkValues.Array(kind + Mesh.Connectivity, members));

        ArraySegment<double> Named(string keyword, string name, int length)
        {
            var found = values.Keyword();
            return found == keyword ? values.Array(kind + name, values.Word(), length, components: 1).Values : throw Unknown(found);
        }
    }

    /// <summary>Before version 5, each cell is its number of points and then those points.</summary>
    private static (double[] Ends, double[] Members) Apart(ReadOnlySpan<double> list, int count)
    {
        var (ends, members) = (new List<double>(), new List<double>(list.Length));
        while (!list.IsEmpty)
        {
            var length = list[0] >= 0 && list[0] < list.Length ? (int)list[0] : throw Damage.Of("a cell has no valid size");
            members.AddRange(list.Slice(1, length));
            ends.Add(members.Count);
            list = list[(1 + length)..];
        }

        return ends.Count == count ? ([.. ends], [.. members]) : throw Damage.Of("it has not as many cells as it states");
    }

    private void ReadFields()
    {
        values.Word();
        for (var left = values.Count(); left > 0; left--)
        {
            var name = values.Name();
            if (name == "NULL_ARRAY")
                continue;
            var (components, length) = (values.Count(), values.Count());
            arrays.Add(values.Array(section + name, values.Word(), length, components));
        }
    }

    private Column Attribute(string keyword)
    {
        // Arguments are evaluated as they are written, and each list below is in the order of the file.
        Column Typed(int components) => values.Array(section + values.Name(), values.Word(), tuples, components);
        return keyword switch
        {
            "SCALARS" => Scalars(section + values.Name(), type: values.Word()),
            "GLOBAL_IDS" or "PEDIGREE_IDS" or "EDGE_FLAGS" => Typed(1),
            "VECTORS" or "NORMALS" => Typed(3),
            "TENSORS6" => Typed(6),
            "TENSORS" => Typed(9),
            "TEXTURE_COORDINATES" => values.Array(section + values.Name(), components: values.Count(), type: values.Word(), tuples: tuples),
            "COLOR_SCALARS" => values.Colours(section + values.Name(), tuples, components: values.Count()),
            "LOOKUP_TABLE" => values.Colours($"lookup_table/{values.Name()}", tuples: values.Count(), components: 4),
            _ => throw Unknown(keyword),
        };
    }

    private Column Scalars(string name, string type)
    {
        var components = values.IsNext("LOOKUP_TABLE") ? 1 : values.Count();
        var keyword = values.Keyword();
        if (keyword != "LOOKUP_TABLE")
            throw Damage.Of($"the scalars {Wording.Quote(name)} name no LOOKUP_TABLE");
        values.Word();
        return values.Array(name, type, tuples, components);
    }
}
