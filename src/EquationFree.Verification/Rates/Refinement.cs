using System.Text.RegularExpressions;

namespace EquationFree.Verification.Rates;

/// <summary>Which way x goes under refinement.</summary>
public enum Refinement
{
    /// <summary>It is to be told from the values of x.</summary>
    Unknown,

    /// <summary>It is a step, finest where least.</summary>
    Step,

    /// <summary>It is a count, finest where greatest.</summary>
    Count,
}

/// <summary>Tells a step from a count. It never asks the errors, since those that grow as the one would fall as the other.</summary>
internal static partial class Refinements
{
    public const string Doubt =
        "It is not clear whether x is a step or a count. Call its column h or N; for a count, --dimension 1 says so too.";

    public static Refinement OfName(string name) =>
        InverseOfCount().IsMatch(name) ? Refinement.Step
        : InverseOfStep().IsMatch(name) ? Refinement.Count
        : StepName().IsMatch(name) ? Refinement.Step
        : CountName().IsMatch(name) ? Refinement.Count
        : Refinement.Unknown;

    /// <summary>Tables run from coarse to fine, so whole numbers that fall from row to row may as well be steps.</summary>
    public static Refinement Of(RateOptions options, IReadOnlyList<double> x) =>
        options.Law == Law.Exponential || options.Dimension is not null ? Refinement.Count
        : options.Refinement == Refinement.Step ? Refinement.Step
        : options.Refinement == Refinement.Count && x.All(value => value >= 1) ? Refinement.Count
        : !x.All(double.IsInteger) ? Refinement.Step
        : x.Zip(x.Skip(1)).All(pair => pair.Second < pair.First) ? Refinement.Unknown
        : Refinement.Count;

    /// <summary>The rows that the options keep, from coarse to fine. A row whose x is no number is kept, so that it is noticed.</summary>
    public static int[] Rows(RateOptions options, IReadOnlyList<double> x)
    {
        var refinement = Of(options, x);
        if (refinement == Refinement.Unknown && options.Finest < x.Count)
            throw new InputException($"The finest rows cannot be picked. {Doubt}");
        return [.. Enumerable.Range(0, x.Count).OrderBy(row => (double.IsNaN(x[row]), refinement == Refinement.Step ? -x[row] : x[row]))
            .TakeLast(options.Finest ?? x.Count)];
    }

    [GeneratedRegex(@"^1 ?/ ?n", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex InverseOfCount();

    [GeneratedRegex(@"^1 ?/ ?(h|[dδ][xyzrst])\b", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex InverseOfStep();

    [GeneratedRegex(
        @"^(h(max|min)?|[dδ][xyzrst]|tau|τ)(\b|_)|^delta|(step|spacing|width|(cell|mesh|element|step).?size)\b",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex StepName();

    [GeneratedRegex(
        @"^n([xyztep]|el|elem|um\w*)?(\b|_)|cells|points|nodes|elements|steps|samples|particles|unknowns|dofs?\b",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex CountName();
}
