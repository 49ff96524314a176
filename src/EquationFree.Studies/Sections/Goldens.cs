using EquationFree.Studies.Toml;
using EquationFree.Verification.Tables;

namespace EquationFree.Studies.Sections;

/// <summary>Reads the key <c>golden</c>.</summary>
internal static class Goldens
{
    private static readonly CompareOptions Defaults = new();

    /// <summary>The tolerance of a curve's golden; null if it has none.</summary>
    public static (double Absolute, double Relative)? Tolerance(Entry curve)
    {
        if (curve.Optional("golden") is not { } golden)
            return null;
        const string Need = "a curve's golden needs a tolerance above zero, as in golden = { atol = 1e-4 }";
        if (golden.Value is bool)
            throw golden.Error(Need);
        var (absolute, relative) = (golden.WithKeys("atol", "rtol").Optional("atol")?.NotNegative, golden.Optional("rtol")?.NotNegative);
        return absolute > 0 || relative > 0 ? (absolute ?? Defaults.Atol, relative ?? Defaults.Rtol) : throw golden.Error(Need);
    }

    /// <summary>How a curve is held to its golden; null if it has none.</summary>
    public static CompareOptions? OfCurve(Entry curve, Pairing pairing) =>
        Tolerance(curve) is var (absolute, relative) ? new CompareOptions { Atol = absolute, Rtol = relative, Pairing = pairing } : null;

    /// <summary>How a [[table]] is held to its golden; null if it has none.</summary>
    public static CompareOptions? OfTable(Entry table)
    {
        if (table.Optional("golden") is not { Value: not false } golden)
            return null;
        if (golden.Value is true)
            return Defaults;
        golden.WithKeys("atol", "rtol", "key", "curve", "ignore", "columns");
        if (golden.Optional("key") is not null)
            golden.Forbid("curve", "does not go with 'key'");
        var columns = golden.Optional("columns")?.Members ?? [];
        return new CompareOptions
        {
            Atol = golden.Optional("atol")?.NotNegative ?? Defaults.Atol,
            Rtol = golden.Optional("rtol")?.NotNegative ?? Defaults.Rtol,
            ColumnAtol = ByColumn("atol"),
            ColumnRtol = ByColumn("rtol"),
            Ignore = golden.Optional("ignore")?.Names(name => name.Text) ?? [],
            Pairing = golden.Optional("curve")?.Names(name => name.Text) switch
            {
                null => golden.Optional("key") is { } key ? Pairing.ByKey(key.Text) : Pairing.ByPosition,
                [var x, _, ..] and var names => Pairing.AsCurve(x, names[1..]),
                _ => throw golden["curve"].Error("'curve' needs two columns or more, such as [\"x\", \"y\"]"),
            },
        };

        Dictionary<string, double> ByColumn(string tolerance) => columns
            .Where(column => column.Value.WithKeys("atol", "rtol").Optional(tolerance) is not null)
            .ToDictionary(column => column.Key, column => column.Value[tolerance].NotNegative);
    }
}
