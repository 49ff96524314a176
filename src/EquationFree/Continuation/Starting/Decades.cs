using EquationFree.Continuation.Curves;
using EquationFree.Solving;

namespace EquationFree.Continuation.Starting;

/// <summary>
/// A parameter whose range ends at or near zero, such as a dose, may do all that it does within a sliver of that range. This finds how
/// many decades down the simulator still responds to it out of proportion.
/// </summary>
internal static class Decades
{
    /// <summary>The decades below the range's width that are probed.</summary>
    private const int Probed = 9;

    /// <summary>A range ends near zero if its nearer end is within this share of its width.</summary>
    private const double NearZero = 0.01;

    /// <summary>A response in proportion falls tenfold with each decade. One that falls by less than this has saturated.</summary>
    private const double Proportional = 5;

    /// <summary>A response below this share of the greatest, or below this many times the noise, is of no account.</summary>
    private const double Negligible = 1e-3, ClearOfNoise = 10;

    /// <summary>The state is moved by this share of its scales, since at rest it may not feel the parameter at all.</summary>
    private const double Displacement = 0.01;

    /// <summary>The problem with the finest size of its last parameter set, if that matters.</summary>
    public static Problem Probe(Problem problem, Vector input, object? reference, Vector scales, Vector noise)
    {
        var free = problem.Free[^1];
        if (free.SpansDecades || (free.Lower < 0 && free.Upper > 0) || Math.Abs(free.Near) > NearZero * free.Width)
            return problem;

        var (displaced, inward) = (problem.Bounds.Clamp(input + Displacement * scales), free.Near == free.Lower ? 1 : -1);
        double[] offsets = [.. Enumerable.Range(1, Probed).Select(k => free.Width * Math.Pow(10, -k)), 0];
        var samples = problem.Map(reference)([.. offsets.Select(offset => displaced.With(problem.Parameter, free.Near + inward * offset))]);
        if (samples.Failed)
            return problem;

        double Size(Vector output) => output.SubVector(0, problem.Variables).ScaledNorm(scales.SubVector(0, problem.Variables));
        var responses = Array.ConvertAll(samples.Value, sample => Size(sample.Output - samples.Value[^1].Output));
        var least = Math.Max(Negligible * responses.Max(), ClearOfNoise * Size(noise));
        var saturated = Enumerable.Range(1, Probed - 1)
            .Where(k => responses[k] > least && responses[k - 1] < Proportional * responses[k]).ToList();
        return saturated.Count == 0
            ? problem
            : problem with { Free = [.. problem.Free[..^1], free with { FinestSize = offsets[saturated[^1]] }] };
    }
}
