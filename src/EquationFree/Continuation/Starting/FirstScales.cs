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

    /// <summary>Before anything is solved: each variable's size, or for one at zero the extent over which it acts linearly.</summary>
    public static IEnumerable<double> AtGuess(Problem problem, Sample guess, object? reference) =>
        guess.Input.Take(problem.Variables)
            .Select((value, i) => value != 0 ? Math.Abs(value) : LinearExtent(problem, guess, reference, i, 1, LeastSize) ?? 1);

    /// <summary>On a cycle: each variable's swing, but at least a share of its size. One that stays at zero takes the greatest.</summary>
    public static Vector OfCycle(Vector least, Vector greatest)
    {
        var scales = (greatest - least).PointwiseMaximum(LeastShare * greatest.PointwiseAbs());
        return scales.Map(scale => scale > 0 ? scale : scales.Maximum() > 0 ? scales.Maximum() : 1, Zeros.Include);
    }

    /// <summary>What each variable would change by across the parameter's range, as far as the simulator stays about linear.</summary>
    public static Vector AtSolution(Node node, Vector guess, Box limits)
    {
        var (problem, parameter, scales) = (node.Problem, node.Problem.Parameter, node.Metric.Scales);
        var sample = new Sample(node.Input, Vector.Build.Dense(problem.Conditions).Concat(node.Position).ToVector());
        return scales.MapIndexed((i, first) =>
        {
            if (i == parameter)
                return first;
            var widest = Math.Min(GreatestGrowth * first, limits.Upper[i] - limits.Lower[i]);
            var change = Math.Min(Math.Abs(node.Tangent[i] / node.Tangent[parameter]) * scales[parameter], widest);
            var size = guess[i] == 0 ? Math.Max(first, Math.Abs(node.Position[i])) : first;
            if (change > size)
                return LinearExtent(problem, sample, node.State, i, change, size) ?? size;
            return change < Standstill * size && node.Lineariser.ShortestUsefulStep > 0
                ? size
                : Math.Clamp(Math.Max(change, ClearOfNoise * node.Uncertainty[i]), LeastShare * size, size);
        });
    }

    /// <summary>
    /// The largest of size, size/10, ... over a tenth of which the simulator responds about linearly to a variable, but not below the
    /// least. Null if there is none.
    /// </summary>
    private static double? LinearExtent(Problem problem, Sample at, object? reference, int variable, double size, double least)
    {
        double Slope(double offset)
        {
            var probe = problem.Map(reference).At(at.Input.With(variable, at.Input[variable] + offset));
            var change = probe.Failed ? null : probe.Value.Output - at.Output;
            return change is null ? double.NaN : (change[variable] + change[problem.Conditions + variable]) / offset;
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
