using EquationFree.Continuation;
using EquationFree.Continuation.Curves;
using EquationFree.Continuation.Fits;
using EquationFree.Fitting;
using EquationFree.Solving;

namespace EquationFree.Auditing;

/// <summary>
/// Audits the curve of a random simulator. Runs under longer healing, or another lifting, must drift as the curve's own runs do from the
/// same mean healed state. What they drift by beyond that moves each point, as any other change of the drift would.
/// </summary>
internal sealed class FitAuditor(Branch branch, RandomCurve random, AuditOptions options, Extent extent)
{
    /// <summary>So many standard errors of a multiplier's change are put down to chance, since a curve has many multipliers.</summary>
    private const double ChanceChange = 2;

    /// <summary>
    /// A move counts beyond so many standard errors. Over all points of a sound curve, that is once in some hundred studies.
    /// </summary>
    private const double Significant = 4.5;

    /// <summary>A point is not judged if a move by this share of a scale could have gone unseen.</summary>
    private const double WidestUnseen = 0.15;

    private static readonly Failure TooFew = new(FailureReason.OutOfRuns, "too few of those runs healed to near that point");

    /// <summary>Every point, since that takes no more runs. One that is lost counts only if it is among the chosen rows.</summary>
    public List<AuditedPoint> Audit(IReadOnlyList<int> chosen)
    {
        var (atlas, sampler) = (random.Fitted.Simulator.Atlas, random.Survey.Sampler);
        var healing = (Setting: Invariant($"t_skip = {sampler.LongerHealingTime:g6}"), Surface: atlas.Correction(sampler.Longer));
        var liftings = options.Liftings.Select(name => (Setting: name, Surface: atlas.Correction(sampler.Under(name)))).ToList();
        return
        [
            .. from row in Enumerable.Range(0, branch.Points.Count)
               let node = branch.Points[row].Node
               where node.Label != PointLabel.GaveUp
               let variants = liftings.Prepend(healing).Select(each => Under(each.Setting, each.Surface, row)).ToList()
               where chosen.Contains(row) || variants.All(variant => double.IsFinite(variant.Move.BeyondNoise))
               select new AuditedPoint(row, node, node.Uncertainty, variants[..1], variants[1..]) { Coarser = node.Spectrum },
        ];
    }

    private Variant Under(string setting, Surface correction, int row)
    {
        var (node, point) = (branch.Points[row].Node, random.Fitted.Points[row]);
        var change = point.Response.Stack(correction);
        Outcome<Counterpart> found = change.IsFinite() ? Moved(node, point, change) : TooFew;
        var move = extent.MoveOf(node, 0 * node.Position, found);

        // Runs that could not have seen a large move do not show that there is none.
        return new Variant(setting, found, move.BeyondNoise <= options.Tolerance && IsBlind(point, found.Value) ? Move.Unknown : move);
    }

    private bool IsBlind(FittedPoint point, Counterpart found) => random.Fitted.Coordinates(point.Node)
        .Any(i => 2 * found.Uncertainty[i] > WidestUnseen * point.Node.Metric.Scales[i]);

    private static Counterpart Moved(Node node, FittedPoint point, Matrix change)
    {
        Replicas Of(Vector row, double ownNoise) => Replicas.Of(row * change).Against(ownNoise / Replicas.Coverage);
        var shifts = point.Shift.EnumerateRows().Select((row, i) => Of(row, point.Errors[i].Noise)).ToList();
        var modes = node.Spectrum.Modes.Zip(point.ModeRows, (mode, row) =>
        {
            var moved = Of(row, mode.Noise);
            var size = Math.CopySign(moved.Beyond(ChanceChange), moved.Value);
            var isPhase = node.Label == PointLabel.Hopf && mode.Multiplier.Real == node.Critical!.Multiplier.Real;
            var direction = System.Numerics.Complex.FromPolarCoordinates(1, mode.Multiplier.Phase + (isPhase ? Math.PI / 2 : 0));
            return mode with { Multiplier = mode.Multiplier + size * direction };
        });

        // A move counts beyond twice its uncertainty.
        var shift = shifts.Select(move => move.Value).ToVector();
        var uncertainty = shifts.Zip(point.Errors, (move, error) => (Significant * move.StandardError + error.Bias) / 2).ToVector();
        return new Counterpart(shift, uncertainty, node with { Position = node.Position + shift, Spectrum = new Spectrum([.. modes]) })
        {
            Size = shifts.Select(move => move.Effect).ToVector(),
        };
    }
}
