using EquationFree.Solving;

namespace EquationFree.Coarse;

/// <summary>The right-hand side of the implicit coarse ODE at a healed state, with the burst that was matched to find it.</summary>
internal sealed record CoarseSlope(Vector Healed, Vector Slope, Root Match);

/// <summary>
/// The implicit coarse ODE of section 2.4, written in healed values, where it is explicit: match the state, then read the time
/// derivative off the same burst.
/// </summary>
internal sealed record CoarseField(CoarseModel Model, double HealingTime, double Delta, ProjectiveScheme Scheme)
{
    public Outcome<CoarseSlope> At(Vector healed, Vector guess, Matrix? jacobian = null)
    {
        var times = Scheme.Times(HealingTime, Delta);
        var identity = Matrix.Build.DenseIdentity(healed.Count);
        Matrix Combining(IEnumerable<double> weights) => Matrix.Build.DenseOfRows([weights]).KroneckerProduct(identity);
        var anchor = Combining(times.Select((_, k) => k == Scheme.Anchor ? 1.0 : 0));
        return Model.NewtonAt(guess, times.Length)
            .Solve(Model.Map(times), new Equations(anchor, healed), guess, jacobian)
            .Select(root => new CoarseSlope(healed, Combining(Scheme.SlopeWeights) * root.Sample.Output / Delta, root));
    }

    /// <summary>Starts from a neighbour's tangent and Jacobian, so that a match seldom needs difference quotients of its own.</summary>
    public Outcome<CoarseSlope> At(Vector healed, CoarseSlope neighbour)
    {
        var (sample, jacobian) = neighbour.Match;
        var move = jacobian.Rows(Scheme.Anchor * healed.Count, healed.Count).Solve(healed - neighbour.Healed);
        return At(healed, sample.Input + move, jacobian);
    }

    /// <summary>This field with the end state of a point's burst as the lifting's reference.</summary>
    public CoarseField RenewedAt(CoarseSlope point) =>
        this with { Model = Model with { Reference = point.Match.Sample.State ?? Model.Reference } };
}
