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

    /// <summary>Columns to leave out, such as wall times.</summary>
    public IReadOnlyList<string> Ignore { get; init; } = [];

    /// <summary>What is compared with what.</summary>
    public Pairing Pairing { get; init; } = Pairing.ByPosition;
}

/// <summary>What in one table is compared with what in the other.</summary>
public abstract record Pairing
{
    private protected Pairing()
    {
    }

    /// <summary>Each row with the row in the same place.</summary>
    public static Pairing ByPosition { get; } = new RowPairing(Key: null);

    /// <summary>Each row with the row whose key matches within that column's tolerance. Rows with one key pair in their order.</summary>
    public static Pairing ByKey(string column) => new RowPairing(column);

    /// <summary>Each point (x, y) of either table with the other's polyline, for each y. Other columns are not compared.</summary>
    public static Pairing AsCurve(string x, params IReadOnlyList<string> y) => new CurvePairing(x, y);

    /// <summary>
    /// A branch: each variable against the parameter as a curve, the kinds, order and positions of the special points in the column
    /// <c>label</c>, and the column <c>stable</c> along the curve.
    /// </summary>
    public static Pairing AsBranch(string parameter, params IReadOnlyList<string> variables) => new BranchPairing(parameter, variables);

    internal abstract void Compare(ColumnPairs columns, Tally tally);
}
