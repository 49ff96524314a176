using EquationFree.Coarse;
using EquationFree.Continuation.Curves;
using EquationFree.Krylov;
using EquationFree.Solving;

namespace EquationFree.Continuation.Subspaces;

/// <summary>
/// Tests a lifting on the longest waves of each field, before any healing. A lifting may smooth a field, since its fine modes die anyway.
/// But one that loses a long wave, as by making the field symmetric, hides that mode and every bifurcation of it.
/// </summary>
internal static class Waves
{
    /// <summary>The waves of each field that are tried: its mean, and those of up to two and a half periods.</summary>
    private const int PerField = 6;

    /// <summary>The singular values of dP(0)/dx on those waves.</summary>
    public static Outcome<Conditioning> Lifted(KrylovSubspaces subspaces, Node node)
    {
        var (problem, scales) = (node.Problem, node.Metric.Scales);
        var quotients = (subspaces with { Problem = problem.WithHealing(0) }).Quotients(node.State);
        var space = new Subspace(scales, problem.Variables);
        var waves =
            from field in problem.Layout.Fields
            from k in Enumerable.Range(0, Math.Min(PerField, field.Size))
            select scales.MapIndexed((i, scale) => i >= field.First && i < field.First + field.Size
                ? scale * Math.Cos(Math.PI * k * (i - field.First + 0.5) / field.Size)
                : 0);
        return quotients.Map.At(node.Input).Then(at => space.Extend(quotients, at, waves.Select(space.Absorb))).Select(_ =>
        {
            var svd = space.OfVariables(space.Healed).Svd();
            var weakest = space.Expand(space.OfVariables(space.Lifted) * svd.VT.Row(space.Count - 1));
            return new Conditioning(svd.S, weakest.PointwiseDivide(scales.SubVector(0, problem.Variables)), space.Noise.Maximum());
        });
    }
}
