namespace EquationFree.Verification.Tables;

/// <summary>
/// The columns of two tables, paired by name, or by place if a table has no header, and their values and arrays, paired by their exact
/// names. Each pair has its tolerance.
/// </summary>
internal sealed class ColumnPairs
{
    private readonly Dictionary<Column, ColumnPair> byExpected = [], byActual = [];

    // What the options leave out of the comparison, in either table: the ignored columns, and those of standard errors.
    private readonly HashSet<Column> leftOut = [];

    public ColumnPairs(Table expected, Table actual, CompareOptions options)
    {
        (Expected, Actual, Options) = (expected, actual, options);
        if (expected.HasHeader && actual.HasHeader)
        {
            PairBy(StringComparer.Ordinal, expected.Columns, actual.Columns);
            PairBy(StringComparer.OrdinalIgnoreCase, expected.Columns, actual.Columns);
        }
        else
        {
            var headed = expected.HasHeader ? expected : actual;
            for (var index = 0; index < Math.Min(expected.Columns.Count, actual.Columns.Count); index++)
                Pair(headed.Title(index), expected.Columns[index], actual.Columns[index]);
        }

        PairBy(StringComparer.Ordinal, expected.Arrays, actual.Arrays);
        SetTolerances();
        leftOut.UnionWith(options.Ignore.SelectMany(Ignored));
        if (options.Strict != true)
            leftOut.UnionWith([.. OfOneFormat(ArrayTable.Dimensions), .. OfOneFormat(ArrayTable.Labels)]);
        if (options.Sigma.Count > 0)
            SetStandardErrors();
    }

    public Table Expected { get; }

    public Table Actual { get; }

    public CompareOptions Options { get; }

    /// <summary>The pairs of columns.</summary>
    public IEnumerable<ColumnPair> All => Paired(Expected.Columns);

    /// <summary>The pairs of values and arrays.</summary>
    public IEnumerable<ColumnPair> Arrays => Paired(Expected.Arrays);

    /// <summary>The pairs that the options leave out.</summary>
    public IEnumerable<ColumnPair> LeftOut =>
        All.Concat(Arrays).Where(pair => leftOut.Contains(pair.Expected) || leftOut.Contains(pair.Actual));

    /// <summary>The names of all that the options leave out, whether one table has it or both.</summary>
    public IEnumerable<string> NamesLeftOut => LeftOut.Select(pair => pair.Title)
        .Union(Unpaired(Expected, Expected.Columns.Concat(Expected.Arrays), byExpected, isLeftOut: true))
        .Union(Unpaired(Actual, Actual.Columns.Concat(Actual.Arrays), byActual, isLeftOut: true));

    /// <summary>The pairs with a tolerance of their own.</summary>
    public HashSet<ColumnPair> Adjusted { get; } = [];

    public IEnumerable<string> OnlyExpected => Unpaired(Expected, Expected.Columns, byExpected);

    public IEnumerable<string> OnlyActual => Unpaired(Actual, Actual.Columns, byActual);

    public IEnumerable<string> ArraysOnlyExpected => Unpaired(Expected, Expected.Arrays, byExpected);

    public IEnumerable<string> ArraysOnlyActual => Unpaired(Actual, Actual.Arrays, byActual);

    /// <summary>The column that an option names; null if only one table has it.</summary>
    /// <exception cref="InputException">Neither table has it.</exception>
    public ColumnPair? Find(string name) =>
        Expected.IndexOf(name) is { } left ? byExpected.GetValueOrDefault(Expected.Columns[left])
        : Actual.IndexOf(name) is { } right ? byActual.GetValueOrDefault(Actual.Columns[right])
        : throw NoSuchColumn(name);

    /// <summary>A column without which there is no comparison; null, and a failure, if only one table has it.</summary>
    public ColumnPair? Require(string name, Tally tally)
    {
        var pair = Find(name);
        if (pair is null)
            tally.Problem($"Column {Wording.Quote(name)} is only in the {(Expected.IndexOf(name) is null ? "actual" : "expected")} table.");
        return pair;
    }

    /// <summary>Whether a pair numbers the points and cells of a mesh, and so has no tolerance.</summary>
    public bool IsTopology(ColumnPair pair) => (Expected.Origin.IsMesh || Actual.Origin.IsMesh) && Mesh.IsTopology(pair.Title);

    private static double Checked(string what, double tolerance) => double.IsFinite(tolerance) && tolerance >= 0
        ? Math.Abs(tolerance)
        : throw new InputException(Invariant($"The {what} is {tolerance}, but a tolerance is a finite number, zero or more."));

    /// <summary>
    /// The values with that ending, if only one table has any. Few formats name axes or label integers, and that does not keep a file
    /// from being the same as one of another format.
    /// </summary>
    private List<Column> OfOneFormat(string ending)
    {
        List<Column> In(Table table) => [.. table.Arrays.Where(array => array.Name.EndsWith(ending, StringComparison.Ordinal))];
        var (expected, actual) = (In(Expected), In(Actual));
        return expected.Count > 0 && actual.Count > 0 ? [] : [.. expected, .. actual];
    }

    private InputException NoSuchColumn(string name) =>
        new($"Neither table has a column {Wording.Quote(name)}. The columns are {Actual.Titles}.");

    private IEnumerable<ColumnPair> Paired(IEnumerable<Column> expected) =>
        expected.Select(byExpected.GetValueOrDefault).OfType<ColumnPair>();

    private IEnumerable<string> Unpaired(
        Table table, IEnumerable<Column> items, Dictionary<Column, ColumnPair> paired, bool isLeftOut = false)
    {
        var index = 0;
        foreach (var item in items)
        {
            if (!paired.ContainsKey(item) && leftOut.Contains(item) == isLeftOut)
                yield return item.Shape is null ? table.Title(index) : item.Name;
            index++;
        }
    }

    /// <summary>All that an option means by a name, in the expected table and, where that has no partner, in the actual one.</summary>
    private List<Column> Named(string name)
    {
        var (expected, actual) = (Expected.Under(name), Actual.Under(name));
        return expected.Count > 0 ? [.. expected, .. actual.Where(column => !byActual.ContainsKey(column))]
            : actual.Count > 0 ? actual
            : throw NoSuchColumn(name);
    }

    private List<Column> Ignored(string name) =>
        (Expected.IsBookkeeping(name) || Actual.IsBookkeeping(name)) && Expected.Under(name).Count + Actual.Under(name).Count == 0
            ? []
            : Named(name);

    private IEnumerable<ColumnPair> PairsNamed(string name) =>
        Named(name).Select(column => byExpected.GetValueOrDefault(column) ?? byActual.GetValueOrDefault(column)).OfType<ColumnPair>();

    private void SetTolerances()
    {
        var (rtol, atol) = (ByPair("rtol", Options.Rtol, Options.ColumnRtol), ByPair("atol", Options.Atol, Options.ColumnAtol));
        var spanTol = ByPair("span-tol", Options.SpanTol, Options.ColumnSpanTol);
        foreach (var pair in byExpected.Values.Where(pair => !IsTopology(pair)))
            pair.Tolerance = new Tolerance(rtol(pair), atol(pair) + (spanTol(pair) > 0 ? spanTol(pair) * SpanOf(pair) : 0));
    }

    private double SpanOf(ColumnPair pair) => Actual.Origin.Fills?.GetValueOrDefault(pair.Title) is { } isFill && pair.Expected.IsNumeric
        ? Extent.Of(Column.Of("", pair.Expected.Values.Where(value => !isFill(value)))).Span
        : pair.Extent.Span;

    private Func<ColumnPair, double> ByPair(string what, double general, IReadOnlyDictionary<string, double> byName)
    {
        general = Checked(what, general);
        if (byName.Count == 0)
            return _ => general;
        var own = new Dictionary<ColumnPair, double>();

        // A longer name is the more particular: U.1 overrides U.
        foreach (var (name, given) in byName.OrderBy(entry => entry.Key.Length))
        {
            var tolerance = Checked($"{what} of {Wording.Quote(name)}", given);
            foreach (var pair in PairsNamed(name))
                own[pair] = tolerance;
        }

        Adjusted.UnionWith(own.Keys);
        return pair => own.GetValueOrDefault(pair, general);
    }

    private void SetStandardErrors()
    {
        var random = Options.Sigma.SelectMany(entry => PairsNamed(entry.Key).Select(pair => (Pair: pair, Errors: entry.Value))).ToList();
        var values = random.Sum(each => (long)each.Pair.Expected.Count);
        foreach (var (pair, name) in random)
        {
            var named = Named(name)[0];
            var errors = PairsNamed(name).FirstOrDefault();
            if (errors is null && !Actual.Under(name).Contains(named))
                continue; // The actual table lacks the errors, which fails as any missing column does.
            var (expected, actual) = (errors?.Expected, errors?.Actual ?? named);
            if (errors == pair || !pair.Expected.IsNumeric || expected is { IsNumeric: false })
                throw new InputException($"{Wording.Quote(pair.Title)} and its standard errors must be two columns of real numbers.");
            if ((expected?.Count ?? pair.Expected.Count) != pair.Expected.Count || actual.Count != pair.Actual.Count)
                throw new InputException($"{Wording.Quote(name)} and {Wording.Quote(pair.Title)} are not of one length.");
            pair.Errors = new StandardErrors(expected, actual, values, random.Count);
            leftOut.Add(actual);
        }
    }

    private void PairBy(StringComparer names, IReadOnlyList<Column> expected, IReadOnlyList<Column> actual)
    {
        var waiting = actual.Where(column => !byActual.ContainsKey(column))
            .GroupBy(column => column.Name, names).ToDictionary(same => same.Key, same => new Queue<Column>(same), names);
        for (var index = 0; index < expected.Count; index++)
        {
            var left = expected[index];
            if (!byExpected.ContainsKey(left) && waiting.GetValueOrDefault(left.Name) is { Count: > 0 } same)
                Pair(left.Shape is null ? Expected.Title(index) : left.Name, left, same.Dequeue());
        }
    }

    private void Pair(string title, Column left, Column right) => byExpected[left] = byActual[right] = new ColumnPair(title, left, right);
}
