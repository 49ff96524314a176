using EquationFree.Coarse;
using EquationFree.Solving;

namespace EquationFree.Continuation.Cycles;

/// <summary>Finds the lifted states that heal to given states of a cycle. They are guesses, which closing the ring makes exact.</summary>
internal static class Lifts
{
    /// <summary>A match is good to this share of the cycle's size, or of the scales if those are smaller.</summary>
    private const double Tolerance = 1e-5;

    /// <summary>A match that takes more iterations than this is lost.</summary>
    private const int MaxIterations = 15;

    /// <summary>A segment that starts at a time of an orbit, under the healing time and the lifting of a lineariser.</summary>
    public static Segment At(Shooting shooting, Orbit orbit, double time, double duration)
    {
        // The burst has to set out a healing time earlier on the cycle. The lifting differs from that state as at the nearest joint.
        var (waveform, own, wanted) = (orbit.Waveform, orbit.Shooting.Problem.Stepper, shooting.Problem.Stepper);
        var (segments, departure) = (orbit.Segments, time - wanted.HealingTime);
        var nearest = Enumerable.Range(0, segments.Length)
            .MinBy(j => Math.Abs(Math.IEEERemainder(waveform.Starts[j] - own.HealingTime - departure, waveform.Period)));
        var offset = orbit.Slopes[nearest].Shot.Segment.Lifted - waveform.At(waveform.Starts[nearest] - own.HealingTime);
        var guess = waveform.At(departure) + (own.Model.Lifting == wanted.Model.Lifting ? shooting.Cycles.Shortest(offset) : 0 * offset);
        var segment = new Segment(guess, duration, segments[waveform.Locate(time).Segment].Reference);
        return Matched(shooting, segment, waveform.At(time), orbit.Parameter, Tolerance * Math.Min(1, waveform.Size));
    }

    /// <summary>The segment with a lifted state that heals to the given one; or as it is, if none is found.</summary>
    public static Segment Matched(Shooting shooting, Segment segment, Vector healed, double parameter, double tolerance = Tolerance)
    {
        var (problem, scales) = (shooting.Cycles, shooting.StateScales);
        Outcome<Sample[]> Map(IReadOnlyList<Vector> states) =>
            problem.Map(segment.Reference, [0])([.. states.Select(state => state.Append(parameter).ToVector())])
                .Select(samples => samples.Zip(states, (sample, state) => sample with { Input = state }).ToArray());

        var stencil = new Stencil(scales * shooting.Span, Bounds: problem.Liftable);
        var newton = new Newton(stencil, scales, tolerance) { Noise = shooting.Noise, MaxIterations = MaxIterations };
        var matched = ((BatchMap)Map).At(problem.Liftable.Clamp(segment.Lifted)).Then(first =>
        {
            var target = first.Output + problem.Shortest(healed - first.Output);
            return (target - first.Output).ScaledNorm(scales) <= tolerance ? first : stencil.Jacobian(Map, first).Then(slopes =>
            {
                // Along the directions that healing all but wipes out, the guess is kept.
                var healing = new HealedSlopes(slopes.InUnitsOf(scales));
                var alive = healing.CountAbove(SegmentSlopes.Weak * Math.Min(1, healing.Greatest));
                var pin = alive < scales.Count ? healing.Revived(alive).InUnitsOf(1 / scales) : 0 * slopes;
                var equations = new Equations(Matrix.Build.DenseIdentity(scales.Count), target + pin * first.Input) { InputRows = pin };
                return newton.Solve(Map, equations, first, slopes).Select(root => root.Sample);
            });
        });
        return segment with { Lifted = matched.Failed ? problem.Liftable.Clamp(segment.Lifted) : matched.Value.Input };
    }
}
