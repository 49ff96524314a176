using EquationFree.Verification.Running;

// The namespace is part of the released API. The file lies beside the experiments that a claim rests on.
namespace EquationFree.Verification.Claims;

/// <summary>A sentence about one quantity, in a form that can be checked.</summary>
/// <param name="Id">The name by which the claim is selected and reported.</param>
/// <param name="Says">The sentence.</param>
/// <param name="Experiment">The experiment that measures the quantity.</param>
/// <param name="Expectation">Where the sentence says that the quantity lies.</param>
public sealed record Claim(string Id, string Says, Experiment Experiment, Expectation Expectation)
{
    /// <summary>The name of the quantity; by default the claim's id.</summary>
    public string Quantity { get; init; } = Id;

    /// <summary>Whose claim it is; by default the study's own statement.</summary>
    public ClaimKind Kind { get; init; }

    /// <summary>The verdict on record, which for a control is always refuted. A run fails if it reaches another.</summary>
    public Verdict ExpectedVerdict { get => Kind == ClaimKind.Control ? Verdict.Refuted : field; init; } = Verdict.Confirmed;

    /// <summary>Where the claim is made, such as "Section 6, figure 8".</summary>
    public string? Source { get; init; }

    /// <summary>Why the tolerance is what it is, unless it is that of a printed number.</summary>
    public string? ToleranceReason { get; init; }

    /// <summary>The name of the figure that shows the evidence.</summary>
    public string? Figure { get; init; }

    /// <summary>The name of the table that holds the evidence.</summary>
    public string? Table { get; init; }

    /// <summary>Where the sentence's authors take it back themselves, such as "section 6.2". A report then counts it apart.</summary>
    internal string? WithdrawnIn { get; init; }

    /// <summary>A value that stands for any greater one, and that a report puts in words.</summary>
    internal double? Ceiling { get; init; }

    /// <summary>The period of a quantity that is an angle.</summary>
    internal double? Period { get; init; }

    /// <summary>An angle is judged on the turn that is nearest to a claimed interval with two ends.</summary>
    internal Quantity OnNearestTurn(Quantity measured) =>
        Period is { } period && (Expectation.Lower + Expectation.Upper) / 2 is var middle && double.IsFinite(middle)
            ? measured with { Value = measured.Value - period * Math.Round((measured.Value - middle) / period) }
            : measured;
}
