using EquationFree.Continuation;
using EquationFree.Continuation.Curves;
using MathNet.Numerics.LinearAlgebra;

namespace EquationFree.Auditing;

/// <summary>Puts together the error bars of a point, from its own audit or from that of its neighbours.</summary>
internal static class ErrorBars
{
    /// <summary>Between two audited points the error may exceed that at both, so the greater is widened by this factor.</summary>
    private const double BetweenSamples = 1.5;

    /// <summary>A corner or a singular point moves more than its neighbours do. This covers sides that meet at 15 degrees.</summary>
    private const double AtSingularPoint = 4;

    /// <summary>A slope taken between neighbouring points is widened by this factor, since it is not the slope at the point.</summary>
    private const double SlopeSafety = 2;

    public static MeasuredPoint Of(BranchAudit audit, int row)
    {
        var (point, audited) = (audit.Branch.Points[row], audit.Points.FirstOrDefault(each => each.Row == row));
        var node = point.Node;
        var growth = audited?.Coarser is null || point.Label == PointLabel.None || !double.IsFinite(point.GrowthRate)
            ? double.NaN
            : ErrorOf(audit, audited, node.Spectrum.Modes[0], mode => mode.Growth);
        return Measured(point, OfPosition(audit, row), RateError(node, growth), FrequencyError(audit, audited));
    }

    /// <summary>The error bar of each coordinate of a row.</summary>
    public static Vector OfPosition(BranchAudit audit, int row)
    {
        var node = audit.Branch.Points[row].Node;
        var error = audit.Points.FirstOrDefault(each => each.Row == row)?.Error ?? Interpolated(audit, row);
        if (node.Approach == Approach.Interpolation)
            error += Interpolated(audit, row);
        return node.Label == PointLabel.None ? AtItsParameter(node, error) : error;
    }

    /// <summary>A point whose errors are not known.</summary>
    public static MeasuredPoint Unknown(CurvePoint point) =>
        Measured(point, point.Node.Position.Map(_ => double.NaN, Zeros.Include), double.NaN, double.NaN);

    // A problem's own unknown is a cycle's period, or the frequency on a curve of Hopf points.
    private static MeasuredPoint Measured(CurvePoint point, Vector error, double rateError, double frequencyError)
    {
        var (problem, size) = (point.Node.Problem, point.Healed.Count);
        var measured = point.Node.Position.Zip(error, (value, width) => new Measurement(value, width)).ToList();
        Measurement? own = problem.OwnUnknowns > 0 ? measured[problem.Variables] : null;
        var (parameters, rate) = (measured[problem.FirstParameter..], new Measurement(point.GrowthRate, rateError));
        if (point.Cycle is null || own is not { } period)
        {
            return new MeasuredPoint(
                parameters, measured[..size], rate, point.Frequency is { } frequency
                    ? own ?? new Measurement(frequency, frequencyError)
                    : null);
        }

        rate = rate with { Error = rateError + Math.Abs(rate.Value) * period.Error / period.Value };
        return new MeasuredPoint(parameters, [.. point.Healed.Select(value => new Measurement(value, double.NaN))], rate, Frequency: null)
        {
            Cycle = new MeasuredCycle(period, measured[..size], measured[size..(2 * size)]),
        };
    }

    private static Vector Interpolated(BranchAudit audit, int row)
    {
        var node = audit.Branch.Points[row].Node;
        AuditedPoint?[] sides = [audit.Points.LastOrDefault(each => each.Row < row), audit.Points.FirstOrDefault(each => each.Row > row)];
        var errors = sides.OfType<AuditedPoint>().Select(side => side.Error).ToList();
        var factor = node.IsInferred || node.Approach == Approach.Interpolation ? AtSingularPoint : BetweenSamples;
        return node.Label == PointLabel.GaveUp
            ? node.Position * double.NaN
            : node.Uncertainty.MapIndexed((i, own) => own + factor * errors.Select(error => error[i]).Aggregate(Math.Max));
    }

    /// <summary>An error in the parameter is one in the variables, by the curve's slope. Near a fold that grows only as its root.</summary>
    public static Vector AtItsParameter(Node node, Vector error)
    {
        var (parameter, scales) = (node.Problem.Parameter, node.PointScales);
        var bound = 2 * Math.Sqrt(error[parameter] / scales[parameter]);
        return error.MapIndexed((i, width) => i == parameter
            ? 0
            : width + double.MinNumber(error[parameter] * Math.Abs(node.Tangent[i] / node.Tangent[parameter]), bound * scales[i]));
    }

    // The error of something that a mode gives at the point, and its change along the curve over the point's own error.
    private static double ErrorOf(BranchAudit audit, AuditedPoint audited, Mode mode, Func<Mode, double> value)
    {
        // A fit's errors already hold what the point's own move does to its modes.
        if (audit.Branch.Random is not null)
            return audited.ErrorOf(mode, value);
        var (node, points) = (audited.Node, audit.Branch.Points);
        var slope = new[] { audited.Row - 1, audited.Row + 1 }.Where(row => row >= 0 && row < points.Count).Select(row => points[row].Node)
            .Select(other => Math.Abs(value(other.Spectrum.Like(mode)) - value(mode)) / node.Metric.Length(other.Position - node.Position))
            .Where(double.IsFinite).DefaultIfEmpty(0).Max();
        return audited.ErrorOf(mode, value) + SlopeSafety * slope * node.Metric.Length(audited.Error);
    }

    // A multiplier that may be zero has no logarithm.
    private static double RateError(Node node, double growthError) =>
        node.Spectrum.Modes is [{ Multiplier.Magnitude: var modulus }, ..] && growthError < modulus
            ? new[] { modulus - growthError, modulus + growthError }
                .Max(other => Math.Abs(node.Problem.GrowthRate(node, other) - node.GrowthRate))
            : double.NaN;

    private static double FrequencyError(BranchAudit audit, AuditedPoint? audited)
    {
        if (audited?.Node is not { Oscillation.IsKnown: true, Critical: { } mode } node)
            return double.NaN;
        static double Phase(Mode other) => Math.Abs(other.Multiplier.Phase);

        // A phase too near to 0 or pi may lie on the other side of that.
        var reflected = node.Spectrum.IsComplex(mode) ? 0 : 2 * Math.Min(Phase(mode), Math.PI - Phase(mode));
        return (reflected + ErrorOf(audit, audited, mode, Phase) + node.Lineariser.Tolerances.Point) / node.Problem.Delta;
    }
}
