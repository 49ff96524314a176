using EquationFree.Continuation.Curves;
using EquationFree.Solving;
using MathNet.Numerics.LinearAlgebra;

namespace EquationFree.Continuation.Starting;

/// <summary>Finds the size of a significant change in each variable, where the user has given none.</summary>
internal static class FirstScales
{
    /// <summary>A variable that starts at zero is taken to be no smaller than this, and none to grow by more than its inverse.</summary>
    private const double LeastSize = 1e-13, GreatestGrowth = 1e12;

    /// <summary>The simulator is about linear where two secants, one ten times the other, agree to this share.</summary>
    private const double Linear = 0.1;

    /// <summary>A variable may start at a standstill, so its scale is at least this share of its size.</summary>
    private const double LeastShare = 0.1;

    /// <summary>A variable stands still if it would change by less than this share of its size across the range.</summary>
    private const double Standstill = 0.02;

    /// <summary>A scale is at least this many times a variable's uncertainty, lest noise drown a step.</summary>
    private const double ClearOfNoise = 300;

    /// <summary>Over delta, the other variables may move one by at most this many of its scales, for one of theirs.</summary>
    private const double GreatestCoupling = 30;

    /// <summary>Before anything is solved: each variable's size, or for one at zero the extent over which it acts linearly.</summary>
    public static Vector AtGuess(Problem problem, Sample guess, object? reference) => problem.Layout.Filled(guess.Input, field =>
        Layout.RootMeanSquare(guess.Input, field) is > 0 and var size
            ? size
            : LinearExtent(problem, guess, reference, field, 1, LeastSize) ?? 1);

    /// <summary>On a cycle: each variable's swing, but at least a share of its size. One that stays at zero takes the greatest.</summary>
    public static Vector OfCycle(Vector least, Vector greatest)
    {
        var scales = (greatest - least).PointwiseMaximum(LeastShare * greatest.PointwiseAbs());
        return scales.Map(scale => scale > 0 ? scale : scales.Maximum() > 0 ? scales.Maximum() : 1, Zeros.Include);
    }

    /// <summary>What each variable would change by across the parameter's range, as far as the simulator stays about linear.</summary>
    public static Vector AtSolution(Node node, Vector guess, Box limits)
    {
        var (problem, parameter, scales) = (node.Problem, node.Problem.Parameter, node.PointScales);
        var sample = new Sample(node.Input, Vector.Build.Dense(problem.Conditions).Concat(node.Position).ToVector());
        return Driven(node, problem.Layout.Pooled(problem.Layout.Filled(scales, field =>
        {
            double Size(Vector vector) => Layout.RootMeanSquare(vector, field);
            var first = scales[field.First];
            var widest = Math.Min(GreatestGrowth * first, limits.Upper[field.First] - limits.Lower[field.First]);
            var change = Math.Min(Size(node.Tangent) / Math.Abs(node.Tangent[parameter]) * scales[parameter], widest);
            var size = Size(guess) == 0 ? Math.Max(first, Size(node.Position)) : first;
            if (change > size)
                return LinearExtent(problem, sample, node.State, field, change, size) ?? size;
            return change < Standstill * size && node.Lineariser.ShortestUsefulStep > 0
                ? size
                : Math.Clamp(Math.Max(change, ClearOfNoise * Size(node.Uncertainty)), LeastShare * size, size);
        })));
    }

    // A velocity is zero all along a branch, so neither its size nor its change tells its scale. What the others make of it does.
    private static Vector Driven(Node node, Vector scales)
    {
        if (node.Linearisation.StepMatrix is not { } step || !step.IsFinite())
            return scales;
        var couplings = step.PointwiseAbs() / (GreatestCoupling * Math.Max(1, step.InUnitsOf(scales).SpectralRadius()));
        var answers = couplings * scales.SubVector(0, step.RowCount);
        return scales.MapIndexed((i, scale) => i < answers.Count ? Math.Max(scale, answers[i]) : scale);
    }

    /// <summary>
    /// The largest of size, size/10, ... over a tenth of which the simulator responds about linearly to a variable, but not below the
    /// least. Null if there is none.
    /// </summary>
    private static double? LinearExtent(
        Problem problem, Sample at, object? reference, (int First, int Size) field, double size, double least)
    {
        double Slope(double offset)
        {
            var moved = at.Input.MapIndexed((i, value) => i >= field.First && i < field.First + field.Size ? value + offset : value);
            var probe = problem.Map(reference).At(moved);
            var change = probe.Failed ? null : probe.Value.Output - at.Output;
            return change is null
                ? double.NaN
                : Enumerable.Range(field.First, field.Size).Average(i => change[i] + change[problem.Conditions + i]) / offset;
        }

        for (var wide = size > least ? Slope(size / 10) : 0; size > least; size /= 10)
        {
            var narrow = Slope(size / 100);
            if (Math.Abs(wide - narrow) < Linear * Math.Abs(narrow))
                return size;
            wide = narrow;
        }

        return null;
    }
}
