namespace EquationFree.Verification.Claims;

/// <summary>What a quantity comes to under one of the choices that a claim leaves open, such as a base point or a window.</summary>
/// <param name="Choice">The choice, in words.</param>
/// <param name="Measured">The quantity under it.</param>
internal sealed record Interpretation(string Choice, Quantity Measured)
{
    public double Least => Measured.Value - Measured.Error;

    public double Greatest => Measured.Value + Measured.Error;

    /// <summary>The narrowest error bar that covers all of theirs; unknown if one of them is.</summary>
    public static Quantity Span(IReadOnlyList<Interpretation> all)
    {
        if (all.Count == 0 || !all.All(each => each.Measured.IsKnown))
            return Quantity.Unknown;
        var (least, greatest) = (all.Min(each => each.Least), all.Max(each => each.Greatest));
        return new((least + greatest) / 2, (greatest - least) / 2);
    }
}
