using EquationFree.Continuation.Curves;
using EquationFree.Fitting;
using EquationFree.Solving;
using MathNet.Numerics.LinearAlgebra;

namespace EquationFree.Continuation.Fits;

/// <summary>
/// The least noise pulls crossing branches apart, so that a fit has a saddle of some height in place of their crossing. Where the runs
/// cannot tell that height from zero, it is taken off again, and the branches cross.
/// </summary>
/// <param name="Region">A fit's region, centred on the saddle.</param>
/// <param name="Drift">The fitted drift at the saddle.</param>
/// <param name="Combination">The weighted sum of the drifts that is its height.</param>
/// <param name="Error">The error of that height.</param>
/// <param name="Curvature">The lesser of its two curvatures, in scaled coordinates.</param>
internal sealed record Crossing(Region Region, Vector Drift, Vector Combination, FitError Error, double Curvature)
{
    /// <summary>A height is real beyond this many times its error bar. Between that and the bar itself, more runs have to tell.</summary>
    private const double Real = 1.8;

    /// <summary>A crossing is decided if branches that passed further than this scaled distance from it would have been seen to.</summary>
    private const double WidestHiddenGap = 0.1;

    /// <summary>Newton's method stops at a move of this share of a fit's radius, or after so many moves.</summary>
    private const double LastMove = 1e-7, MostMoves = 12;

    /// <summary>A saddle is looked for within this share of a fit's radius, and is the same as another within the second.</summary>
    private const double Reach = 0.7, Same = 0.05;

    /// <summary>A height below this is round-off, as on an absorbing bound.</summary>
    private const double RoundOff = 1e-12;

    public double Height => Math.Abs(Combination * Drift);

    /// <summary>Null if the runs are enough to call it a crossing.</summary>
    public Goal? Goal
    {
        get
        {
            var wanted =
                Math.Min(Curvature * WidestHiddenGap * WidestHiddenGap / 2, Height > Error.Width + RoundOff ? Height / (2 * Real) : 1);
            return Error.Width > wanted ? new Goal([Region.Centre], Combination.ToColumnMatrix(), Error, wanted) : null;
        }
    }

    /// <summary>The crossings near some guesses, each once.</summary>
    public static List<Crossing> Near(Atlas atlas, Problem problem, IEnumerable<(Vector Position, Vector Scales)> guesses)
    {
        var found = new List<Crossing>();
        foreach (var crossing in guesses.Select(guess => From(atlas, problem, guess.Position, guess.Scales)).OfType<Crossing>())
        {
            if (found.All(earlier => earlier.Region.Radius(crossing.Region.Centre) > Same))
                found.Add(crossing);
        }

        return found;
    }

    /// <summary>The points of a curve at which its slopes come nearest to losing a rank.</summary>
    public static IEnumerable<(Vector Position, Vector Scales)> Suspects(Atlas atlas, IReadOnlyList<Node> nodes)
    {
        var margins = nodes.Select(node => Expand(atlas, node.Problem, node.Position).Split(node.Metric.Scales).Margin).ToList();
        return nodes.Where((_, k) => margins[k] <= margins[Math.Max(0, k - 1)] && margins[k] <= margins[Math.Min(k + 1, nodes.Count - 1)])
            .Select(node => (node.Position, node.Metric.Scales));
    }

    /// <summary>What is taken off the fitted drift at a position.</summary>
    public Vector Excess(double[] position) => Drift * Region.Bump(position);

    private static Expansion Expand(Atlas atlas, Problem problem, Vector position) =>
        Response.Expand(atlas, atlas.Drift, problem, position);

    private static Crossing? From(Atlas atlas, Problem problem, Vector guess, Vector scales)
    {
        var (region, position) = (atlas.Nearest([.. guess]).Region, guess);
        for (var moves = 0; moves < MostMoves && atlas.Reaches([.. position]); moves++)
        {
            var here = Expand(atlas, problem, position);
            var (regular, singular, plane, _) = here.Split(scales);
            var hessian = plane.TransposeThisAndMultiply(here.Hessian(singular));
            var equations = Matrix.Build.DenseOfRowVectors(regular.Select(row => row * here.Slopes).Concat(hessian.EnumerateRows()));
            var move = equations.Solve(regular.Select(row => row * here.Value).Concat(singular * here.Slopes * plane).ToVector());
            position -= move;
            if (!(region.Length([.. guess], position - guess) < Reach))
                return null;
            if (region.Length([.. guess], move) < LastMove)
                return At(atlas, position, singular, hessian * plane);
        }

        return null;
    }

    private static Crossing? At(Atlas atlas, Vector saddle, Vector combination, Matrix hessian)
    {
        double[] position = [.. saddle];
        var error = FitError.Of(combination * atlas.DriftWithReplicas(position), combination * atlas.Misfit(position));
        var curvatures = ((hessian + hessian.Transpose()) / 2).Evd(Symmetricity.Symmetric).D.Diagonal();
        var crossing = new Crossing(
            atlas.Nearest(position).Region.MovedTo(position), atlas.Drift(position), combination, error, curvatures.AbsoluteMinimum());
        return curvatures[0] * curvatures[1] < 0 && crossing.Height <= Real * error.Width + RoundOff ? crossing : null;
    }
}
