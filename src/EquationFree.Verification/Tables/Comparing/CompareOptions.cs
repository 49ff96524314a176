namespace EquationFree.Verification.Tables;

/// <summary>How two tables are compared. Numbers match if |actual - expected| &lt;= atol + rtol |expected|.</summary>
public sealed record CompareOptions
{
    /// <summary>The relative tolerance.</summary>
    public double Rtol { get; init; } = 1e-9;

    /// <summary>The absolute tolerance.</summary>
    public double Atol { get; init; }

    /// <summary>Relative tolerances of single columns, in place of <see cref="Rtol"/>.</summary>
    public IReadOnlyDictionary<string, double> ColumnRtol { get; init; } = new Dictionary<string, double>();

    /// <summary>Absolute tolerances of single columns, in place of <see cref="Atol"/>.</summary>
    public IReadOnlyDictionary<string, double> ColumnAtol { get; init; } = new Dictionary<string, double>();

    /// <summary>The share of each expected column's range that is added to its tolerance, for signals that pass through zero.</summary>
    public double SpanTol { get; init; }

    /// <summary>The shares of single columns, in place of <see cref="SpanTol"/>.</summary>
    public IReadOnlyDictionary<string, double> ColumnSpanTol { get; init; } = new Dictionary<string, double>();

    /// <summary>
    /// For each column of Monte Carlo results, the column of its standard errors. The values must agree within their combined errors,
    /// one by one and on average. Two sound runs with independent rows differ once in a thousand comparisons.
    /// </summary>
    public IReadOnlyDictionary<string, string> Sigma { get; init; } = new Dictionary<string, string>();

    /// <summary>Columns, values and arrays to leave out, such as wall times.</summary>
    public IReadOnlyList<string> Ignore { get; init; } = [];

    /// <summary>What is compared with what.</summary>
    public Pairing Pairing { get; init; } = Pairing.ByPosition;

    /// <summary>
    /// Whether all that differs fails unless it is left out by name: also titles, comments and footers, a header or units that only one
    /// table has, and the columns beside a curve. Unless it is set, a golden is held as it was accepted, and two tables are not strict.
    /// </summary>
    public bool? Strict { get; init; }

    /// <summary>Whether a golden that is accepted under these options is strict.</summary>
    internal bool MakesStrictGolden => Strict ?? !HasDiagnostics;

    /// <summary>Whether the columns beside the curve are eqfree's own diagnostics, which move with every step.</summary>
    internal bool HasDiagnostics => IsOwnCurve || Pairing is BranchPairing;

    /// <summary>Whether the expected table is a golden, whose other columns must stay sound beside a curve.</summary>
    internal bool ExpectedIsGolden { get; init; }

    /// <summary>Whether the table is a curve that eqfree traced. Its other columns are diagnostics, which may be anything.</summary>
    internal bool IsOwnCurve { get; init; }

    /// <summary>Every column that an option names.</summary>
    internal IEnumerable<string> ColumnNames =>
        [.. ColumnRtol.Keys, .. ColumnAtol.Keys, .. ColumnSpanTol.Keys, .. Sigma.Keys, .. Sigma.Values, .. Ignore, .. Pairing.Names];
}

/// <summary>What in one table is compared with what in the other.</summary>
public abstract record Pairing
{
    private protected Pairing()
    {
    }

    /// <summary>Each row with the row in the same place.</summary>
    public static Pairing ByPosition { get; } = new RowPairing(Keys: []);

    /// <summary>The columns that the pairing rests on.</summary>
    internal abstract IReadOnlyList<string> Names { get; }

    /// <summary>Each row with the row whose key matches within that column's tolerance. Rows with one key pair in their order.</summary>
    public static Pairing ByKey(string column) => new RowPairing([column]);

    /// <summary>Each row with the row whose keys all match, each within its column's tolerance.</summary>
    public static Pairing ByKeys(params IReadOnlyList<string> columns) => new RowPairing(columns);

    /// <summary>Each point (x, y) of either table with the other's polyline, for each y. Other columns are not compared.</summary>
    public static Pairing AsCurve(string x, params IReadOnlyList<string> y) => new CurvePairing(x, y);

    /// <summary>
    /// A branch: each variable against the parameter as a curve, the kinds, order and positions of the special points in the column
    /// <c>label</c>, and the column <c>stable</c> along the curve.
    /// </summary>
    public static Pairing AsBranch(string parameter, params IReadOnlyList<string> variables) => new BranchPairing(parameter, variables);

    internal abstract void Compare(ColumnPairs columns, Tally tally);
}
