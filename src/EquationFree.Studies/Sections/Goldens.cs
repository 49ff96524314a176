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
        golden.WithKeys("atol", "rtol", "strict", "ignore");
        var (absolute, relative) = (golden.Optional("atol")?.NotNegative, golden.Optional("rtol")?.NotNegative);
        return absolute > 0 || relative > 0 ? (absolute ?? Defaults.Atol, relative ?? Defaults.Rtol) : throw golden.Error(Need);
    }

    /// <summary>How a curve is held to its golden; null if it has none.</summary>
    public static CompareOptions? OfCurve(Entry curve, Pairing pairing) =>
        Tolerance(curve) is var (absolute, relative)
            ? Strictness(curve["golden"]) with { Atol = absolute, Rtol = relative, Pairing = pairing, IsOwnCurve = true }
            : null;

    /// <summary>How a [[table]] is held to its golden; null if it has none.</summary>
    public static CompareOptions? OfTable(Entry table)
    {
        if (table.Optional("golden") is not { Value: not false } golden)
            return null;
        if (golden.Value is true)
            return Defaults;
        golden.WithKeys("atol", "rtol", "span_tol", "sigma", "key", "curve", "ignore", "columns", "strict");
        if (golden.Optional("key") is not null)
            golden.Forbid("curve", "does not go with 'key'");
        var columns = golden.Optional("columns")?.Members ?? [];
        return Strictness(golden) with
        {
            Atol = golden.Optional("atol")?.NotNegative ?? Defaults.Atol,
            Rtol = golden.Optional("rtol")?.NotNegative ?? Defaults.Rtol,
            SpanTol = golden.Optional("span_tol")?.NotNegative ?? Defaults.SpanTol,
            ColumnSpanTol = ByColumn("span_tol"),
            Sigma = golden.Optional("sigma") is { } sigma ? StandardErrors(sigma) : Defaults.Sigma,
            ColumnAtol = ByColumn("atol"),
            ColumnRtol = ByColumn("rtol"),
            Pairing = golden.Optional("curve")?.Names(name => name.Text) switch
            {
                null => golden.Optional("key") is { } key ? Pairing.ByKeys(OneOrMore(key)) : Pairing.ByPosition,
                [var x, _, ..] and var names => Pairing.AsCurve(x, names[1..]),
                _ => throw golden["curve"].Error("'curve' needs two columns or more, such as [\"x\", \"y\"]"),
            },
        };

        Dictionary<string, double> ByColumn(string tolerance) => columns
            .Where(column => column.Value.WithKeys("atol", "rtol", "span_tol").Optional(tolerance) is not null)
            .ToDictionary(column => column.Key, column => column.Value[tolerance].NotNegative);
    }

    private static CompareOptions Strictness(Entry golden) =>
        new() { Strict = golden.Optional("strict")?.Flag, Ignore = golden.Optional("ignore")?.Names(name => name.Text) ?? [] };

    private static string[] OneOrMore(Entry names) => names.Value is string ? [names.Text] : names.Names(name => name.Text);

    /// <summary>Reads <c>{ mean = "std" }</c>, or "mean=std" as on the command line, alone or in a list.</summary>
    private static Dictionary<string, string> StandardErrors(Entry sigma)
    {
        if (sigma.Value is not (string or List<Entry>))
            return sigma.Members.ToDictionary(column => column.Key, column => column.Value.Text);
        var errors = new Dictionary<string, string>();
        foreach (var parts in OneOrMore(sigma).Select(text => text.Split('=')))
        {
            errors[parts[0]] = parts is [_, var column]
                ? column
                : throw sigma.Error("'sigma' gives each column's standard errors, as in { mean = \"std\" }");
        }

        return errors;
    }
}
