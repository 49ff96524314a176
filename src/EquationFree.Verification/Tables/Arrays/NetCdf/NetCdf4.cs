namespace EquationFree.Verification.Tables.Arrays.NetCdf;

/// <summary>Finds the variables among the arrays of an HDF5 file that NetCDF wrote, and leaves out the library's bookkeeping.</summary>
internal sealed class NetCdf4
{
    /// <summary>How the attribute NAME starts if a dataset only stands for a dimension.</summary>
    private const string OnlyADimension = "This is a netCDF dimension but not a netCDF variable";

    /// <summary>What a variable's name starts with if a dimension that it does not give the coordinates of has the same.</summary>
    private const string Renamed = "_nc4_non_coord_";

    private const string DimensionId = "_Netcdf4Dimid", DimensionIds = "_Netcdf4Coordinates", Scales = "DIMENSION_LIST";

    private readonly List<Column> datasets = [];
    private readonly Dictionary<string, OrderedDictionary<string, Column>> attributes = [];
    private readonly Dictionary<string, string> dimensionsById = [];
    private readonly List<string> bookkeeping = [];

    private NetCdf4(Origin hdf5)
    {
        foreach (var array in hdf5.Arrays!)
        {
            var at = array.Name.LastIndexOf('@');
            if (at < 0)
                datasets.Add(array);
            else
                AttributesOf(array.Name[..at])[array.Name[(at + 1)..]] = array;
        }

        foreach (var dimension in datasets.Where(dataset => IsDimension(dataset.Name)))
        {
            if (AttributesOf(dimension.Name).GetValueOrDefault(DimensionId) is { Count: 1 } id)
                dimensionsById[id.Text(0)] = $"/{dimension.Name}";
        }
    }

    public static bool IsOne(Origin hdf5) => hdf5.Arrays!.Any(array => array.Name is "@_NCProperties" or "@_nc3_strict"
        || array.Name.EndsWith($"@{DimensionId}", StringComparison.Ordinal) || IsMarkOfDimension(array));

    /// <summary>The arrays as HDF5 holds them, as in a golden of release 0.2, with a way to tell the fill values among them.</summary>
    public static Origin AsStored(Origin hdf5)
    {
        var file = new NetCdf4(hdf5);
        var tests = new Dictionary<string, Predicate<double>>();
        foreach (var dataset in file.datasets)
            tests[dataset.Name] = new Variable(dataset, [], file.AttributesOf(dataset.Name)).MissingTest();
        return hdf5 with { Fills = tests };
    }

    public static Origin Interpret(Origin hdf5, ArraySet arrays) => new NetCdf4(hdf5).Interpret(arrays);

    private static bool IsMarkOfDimension(Column attribute) => attribute.Name.EndsWith("@NAME", StringComparison.Ordinal)
        && attribute.Count == 1 && attribute.Text(0).StartsWith(OnlyADimension, StringComparison.Ordinal);

    private static string Leaf(string path) => path[(path.LastIndexOf('/') + 1)..];

    private static Column WithOwnName(Column array) => array.As(array.Name.Replace(Renamed, ""), array.Shape);

    private Origin Interpret(ArraySet arrays)
    {
        // Along an unlimited dimension, each variable is stored only as far as it was written.
        var lengths = new Dictionary<string, int>();
        foreach (var dataset in datasets)
        {
            if (Dimensions(dataset) is [var first, ..])
                lengths[first] = Math.Max(lengths.GetValueOrDefault(first), dataset.Shape![0]);
        }

        var result = new List<Column>();
        foreach (var dataset in datasets)
        {
            var dimensions = Dimensions(dataset);
            var isOnlyADimension = AttributesOf(dataset.Name).Values.Any(IsMarkOfDimension);
            var own = TakeAttributes(dataset.Name);
            if (isOnlyADimension)
            {
                bookkeeping.Add(dataset.Name);
                continue;
            }

            int[] shape = dimensions is [var first, ..] ? [lengths[first], .. dataset.Shape![1..]] : dataset.Shape!;
            if (ArrayTable.SizeOf(shape) > dataset.Count)
                arrays.Claim(dataset.Name, ArrayTable.SizeOf(shape) - dataset.Count, byteCount: 0);
            result.AddRange(new Variable(dataset, dimensions.ConvertAll(Leaf), own).Interpret(bookkeeping, shape).Select(WithOwnName));
        }

        foreach (var owner in attributes.Keys.ToList())
            result.AddRange(TakeAttributes(owner).Values.Select(Variable.Attribute));
        return new Origin { Arrays = result, Bookkeeping = bookkeeping };
    }

    /// <summary>The paths of a dataset's dimensions; none if it does not name them all.</summary>
    private List<string> Dimensions(Column dataset)
    {
        var own = AttributesOf(dataset.Name);
        static IEnumerable<string> Cells(Column list) => Enumerable.Range(0, list.Count).Select(list.Text);
        List<string> paths = own.GetValueOrDefault(Scales) is { } scales ? [.. Cells(scales)]
            : own.GetValueOrDefault(DimensionIds) is { } ids ? [.. Cells(ids).Select(id => dimensionsById.GetValueOrDefault(id, ""))]
            : IsDimension(dataset.Name) ? [$"/{dataset.Name}"]
            : [];
        return paths.Count == dataset.Shape!.Length && paths.TrueForAll(path => path.StartsWith('/')) ? paths : [];
    }

    private bool IsDimension(string dataset) =>
        AttributesOf(dataset).GetValueOrDefault("CLASS") is { Count: 1 } kind && kind.Text(0) == "DIMENSION_SCALE";

    /// <summary>The attributes that the user gave an object. All of that object's are then done with.</summary>
    private OrderedDictionary<string, Column> TakeAttributes(string owner)
    {
        var (given, isDimension) = (new OrderedDictionary<string, Column>(), IsDimension(owner));
        foreach (var (name, attribute) in AttributesOf(owner))
        {
            if (name is "_NCProperties" or "_nc3_strict" or DimensionId or DimensionIds or Scales
                || (isDimension && (name is "CLASS" or "NAME" || name.StartsWith("REFERENCE_LIST", StringComparison.Ordinal))))
            {
                bookkeeping.Add(attribute.Name);
            }
            else
            {
                given[name] = attribute;
            }
        }

        attributes.Remove(owner);
        return given;
    }

    private OrderedDictionary<string, Column> AttributesOf(string owner)
    {
        if (!attributes.TryGetValue(owner, out var own))
            attributes[owner] = own = [];
        return own;
    }
}
