using EquationFree.Solving;

namespace EquationFree.Krylov;

/// <summary>Difference quotients along any directions, which never ask for a point beyond the bounds.</summary>
/// <param name="Map">The map.</param>
/// <param name="Layout">The fields among its first inputs.</param>
/// <param name="Scales">The scales of its inputs, in which each direction has the length 1.</param>
/// <param name="Bounds">Where it is defined.</param>
/// <param name="Step">The scaled step.</param>
internal sealed record Directional(BatchMap Map, Layout Layout, Vector Scales, Box Bounds, double Step)
{
    /// <summary>A direction may be confined to a few points of a field. None is moved by more than this many steps of its own scale.</summary>
    private const double GreatestPeak = 10;

    /// <summary>A quotient's curvature is not measured, and is taken to be up to this many times what the scales suggest.</summary>
    public const double AssumedCurvature = 10;

    /// <summary>The round-off in the map's values, as a share of the scales.</summary>
    private const double RoundOff = 1e-15;

    /// <summary>Whether to spend two evaluations on each direction instead of one.</summary>
    public bool IsCentred { get; init; }

    /// <summary>The scaled length of the noise in one value of the variables.</summary>
    public double Noise { get; init; }

    /// <summary>The derivative of the map's output along each direction, from one batch.</summary>
    public Outcome<Slope[]> Along(Sample at, IReadOnlyList<Vector> directions)
    {
        var pointScales = Layout.AtPoints(Scales);
        var chords = directions.Select(direction => ChordAlong(at.Input, direction, pointScales)).ToList();
        var inputs = chords.SelectMany(chord => new[] { chord.From, chord.To }).Where(input => !input.Equals(at.Input)).ToList();
        return Map(inputs).Select(samples =>
        {
            Vector Output(Vector input) =>
                inputs.FindIndex(asked => ReferenceEquals(asked, input)) is >= 0 and var k ? samples[k].Output : at.Output;
            return chords.Select(chord =>
                new Slope((Output(chord.To) - Output(chord.From)) / chord.Length, (Noise + RoundOff) / chord.Length, chord.Bias)).ToArray();
        });
    }

    // A field on its bound has no room in either sense of a direction, so the whole chord is moved inside, point by point.
    private (Vector From, Vector To, double Length, double Bias) ChordAlong(Vector at, Vector direction, Vector pointScales)
    {
        var step = Step * Math.Min(1, GreatestPeak / direction.PointwiseDivide(pointScales).AbsoluteMaximum());
        var (from, to) = (IsCentred ? at - step * direction : at, at + step * direction);
        var shift = Bounds.Clamp(from) - from + (Bounds.Clamp(to) - to);
        var offCentre = IsCentred ? shift.PointwiseDivide(Scales).L2Norm() + Step * Step : Step;
        return (Bounds.Clamp(from + shift), Bounds.Clamp(to + shift), IsCentred ? 2 * step : step, AssumedCurvature * offCentre);
    }
}

/// <summary>A difference quotient.</summary>
/// <param name="Change">The change of the output for a unit change of the input.</param>
/// <param name="Noise">The scaled error that noise causes in it.</param>
/// <param name="Bias">The share by which the length of its step may have changed it.</param>
internal sealed record Slope(Vector Change, double Noise, double Bias);
