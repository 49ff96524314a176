using EquationFree.Solving;

namespace EquationFree.Fitting;

/// <summary>
/// The terms of a fit in a region, by what outlasts healing. Where a variable is fast, the runs land on a thin sheet. Across that, a weak
/// direction gets a linear term alone, and a dead one none, so that its multiplier is zero.
/// </summary>
/// <param name="Region">The region.</param>
/// <param name="Weak">The projection of an offset on the weak directions and the dead; null if there are none.</param>
/// <param name="Dead">The same on the dead alone.</param>
internal sealed record Survival(Region Region, Matrix? Weak, Matrix? Dead)
{
    /// <summary>The first so many terms at a position.</summary>
    public double[] At(Monomials terms, double[] position, int count)
    {
        var offset = Region.Space.Offset(Region.Centre, position);
        return WithLinear(terms.At(Without(Weak, offset), count), offset);
    }

    /// <summary>Their derivatives along an offset.</summary>
    public double[] Along(Monomials terms, double[] position, double[] direction, int count) => WithLinear(
        terms.Along(Without(Weak, Region.Space.Offset(Region.Centre, position)), Without(Weak, direction), count), direction);

    /// <summary>The terms at many positions, with an array for each term.</summary>
    public double[][] Columns(Monomials terms, List<Landing> landings, int count)
    {
        if (Weak is null)
            return terms.Columns(landings.ConvertAll(landing => landing.Local), count);
        var rows = landings.ConvertAll(landing => At(terms, landing.Position, count));
        return [.. Enumerable.Range(0, count).Select(k => rows.Select(row => row[k]).ToArray())];
    }

    /// <summary>The part of a position that is lost over delta, and so is a drift that needs no fit.</summary>
    public double Lost(double[] position, int variable) =>
        Dead is null ? 0 : Dead.Row(variable) * Region.Space.Offset(Region.Centre, position).ToVector();

    private double[] WithLinear(double[] values, double[] offset)
    {
        if (Weak is not null)
            Without(Dead, offset).CopyTo(values, 1);
        return values;
    }

    private double[] Without(Matrix? projection, double[] offset) =>
        Region.LocalOffset(projection is null ? offset : [.. offset.ToVector() - projection * offset.ToVector()]);
}
