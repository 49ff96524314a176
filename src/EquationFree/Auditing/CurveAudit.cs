using EquationFree.Bursts;
using EquationFree.Continuation;
using EquationFree.Continuation.Curves;
using MathNet.Numerics.Statistics;

namespace EquationFree.Auditing;

/// <summary>
/// Solves a curve's special points, and a sample of the others, again under longer healing, other liftings and other seeds.
/// </summary>
internal sealed class CurveAudit
{
    private const int Samples = 4, MostHealingTimes = 6, Replicates = 12;

    private readonly Branch branch;
    private readonly AuditOptions setup;
    private readonly Vector extent;

    /// <param name="branch">A curve with at least one point.</param>
    /// <param name="setup">The settings under which it was found.</param>
    public CurveAudit(Branch branch, AuditOptions setup)
    {
        (this.branch, this.setup, extent) = (branch, setup, ExtentOf(branch));
        for (var time = branch.Problem.Stepper.HealingTime; HealingTimes.Count < MostHealingTimes;)
            HealingTimes.Add(time = Longer(time, branch.Problem.Delta));
        Points = Rows().SelectInParallel(Audit, branch.Problem.Stepper.Model.Cancellation);
    }

    public IReadOnlyList<AuditedPoint> Points { get; }

    /// <summary>The longer healing times, in the order in which they are tried.</summary>
    public List<double> HealingTimes { get; } = [];

    /// <summary>The shortest healing time from which on every audited point was seen to hold; null if there is none.</summary>
    public double? Suggested => Points.All(Holds)
        ? Points.Max(point => point.Healing is [.., var shorter, _] ? shorter.Value.Node.Problem.Stepper.HealingTime : branch.Problem.Stepper.HealingTime)
        : null;

    /// <summary>The next healing time to compare with. Adding delta helps where healing is short against the slow time.</summary>
    public static double Longer(double healingTime, double delta) => healingTime + Math.Max(healingTime, delta);

    /// <summary>
    /// How far a counterpart lies from its point, or from another counterpart, beyond the noise of both and as a share of the curve's
    /// extent. A change of stability counts as the whole extent. NaN if a counterpart was not found.
    /// </summary>
    public double Move(AuditedPoint point, Outcome<Counterpart> counterpart, Outcome<Counterpart>? from = null)
    {
        if (counterpart.Failed || from?.Failed == true)
            return double.NaN;
        var (node, other) = (from?.Value.Node ?? point.Node, counterpart.Value.Node);
        var shift = from is null ? counterpart.Value.Shift : counterpart.Value.Shift - from.Value.Shift;
        var (move, noise) = (shift.PointwiseDivide(extent), point.Noise.PointwiseMaximum(other.Uncertainty).PointwiseDivide(extent));
        if (node.IsDecided && other.IsDecided && node.Signature.Unstable != other.Signature.Unstable && !IsNearBifurcation(point.Node))
            return 1;

        // Sliding along the curve changes no diagram, except in the parameter at which a bifurcation happens.
        var along = point.Node.Tangent.PointwiseDivide(extent).Normalize(2);
        var across = Math.Max(0, (move - along * along.DotProduct(move)).L2Norm() - 2 * noise.L2Norm());
        var inParameters = (move.PointwiseAbs() - 2 * noise).Skip(node.Problem.Variables).Max();
        return point.Node.Label.IsBifurcation() ? Math.Max(across, inParameters) : across;
    }

    // A coordinate that hardly varies along the curve is measured against a tenth of its scale instead.
    private static Vector ExtentOf(Branch branch)
    {
        var positions = branch.Points.Select(point => point.Node.Position).ToList();
        var extent = positions.Aggregate((a, b) => a.PointwiseMaximum(b)) - positions.Aggregate((a, b) => a.PointwiseMinimum(b));
        return extent.PointwiseMaximum(branch.Points[0].Node.Metric.Scales / 10);
    }

    private AuditedPoint Audit(int row)
    {
        var (node, stepper) = (NodeAt(row), branch.Problem.Stepper);
        var liftings = setup.Liftings
            .Select(name => Counterpart.Of(node, stepper with { Model = stepper.Model with { Lifting = name } }));
        var point = new AuditedPoint(row, node, NoiseOf(node) + BiasOf(node), [], [.. liftings]);

        // One longer healing time decides. If the point does not hold, more are tried until two agree, so as to suggest one.
        foreach (var time in HealingTimes)
        {
            // Where the slow flow contracts fast, so long a time can leave x undetermined, while twice the healing time does not.
            var counterpart = Counterpart.Of(node, stepper with { HealingTime = time });
            if (counterpart.Failed && point.Healing.Count == 0 && branch.Problem.Stepper.HealingTime > 0 && time > 2 * branch.Problem.Stepper.HealingTime)
                counterpart = Counterpart.Of(node, stepper with { HealingTime = 2 * branch.Problem.Stepper.HealingTime });
            point = point with { Healing = [.. point.Healing, counterpart] };
            if (Holds(point) || (point.Healing.Count > 1 && point.Healing[^1].Failed))
                break;
        }

        return point;
    }

    // A healing time that is to be suggested has to hold with room to spare.
    private bool Holds(AuditedPoint point) => point.Healing is [.., var shorter, var longer]
        ? Move(point, longer, shorter) <= setup.Tolerance / 3
        : Move(point, point.Healing[0]) <= setup.Tolerance;

    // A fold's equation holds a centred quotient. Doubling its step moves the fold by three times the error that it causes.
    private static Vector BiasOf(Node node)
    {
        if (node.Problem.WithWiderQuotients(2) is not { } problem)
            return 0 * node.Position;
        var wider = Counterpart.Of(node, problem);
        return wider.Failed ? node.Position * double.NaN : wider.Value.Shift.PointwiseAbs() / 2;
    }

    private Vector NoiseOf(Node node)
    {
        if (setup.Random is not var (simulator, ensemble))
            return node.Uncertainty;

        // Smaller ensembles from other seeds show the scatter for fewer bursts; it shrinks with the root of the size.
        var (stepper, size) = (node.Problem.Stepper, (ensemble + 3) / 4);
        var factor = Math.Sqrt((double)ensemble / size);
        var replicates = Enumerable.Range(1, Replicates).ToList().SelectInParallel(
            k => Counterpart.Of(
                node,
                stepper with { Model = stepper.Model with { Simulator = new Ensemble(simulator, size), Seed = Ensemble.MemberSeed(stepper.Model.Seed, -k) } },
                factor),
            stepper.Model.Cancellation);
        var shifts = replicates.Where(replicate => !replicate.Failed).Select(replicate => replicate.Value.Shift).ToList();
        return node.Uncertainty.MapIndexed((i, least) =>
            shifts.Count < Replicates / 2
                ? double.NaN
                : Math.Max(least, 3 * shifts.Select(shift => shift[i]).StandardDeviation() / factor));
    }

    private Node NodeAt(int row) => branch.Points[row].Node;

    private bool IsNearBifurcation(Node node) => branch.Points.Any(point =>
        point.Label.IsBifurcation() && (point.Node.Position - node.Position).PointwiseDivide(extent).L2Norm() < 0.05);

    // The labelled points, and those at even shares of the curve's length.
    private List<int> Rows()
    {
        var lengths = new double[branch.Points.Count];
        for (var row = 1; row < lengths.Length; row++)
            lengths[row] = lengths[row - 1] + (NodeAt(row).Position - NodeAt(row - 1).Position).PointwiseDivide(extent).L2Norm();
        var sample = Enumerable.Range(0, Samples)
            .Select(k => Enumerable.Range(0, lengths.Length).MinBy(row => Math.Abs(lengths[row] - lengths[^1] * (k + 0.5) / Samples)));
        var labelled = Enumerable.Range(0, lengths.Length).Where(row => NodeAt(row).Label is not (PointLabel.None or PointLabel.GaveUp));
        return [.. labelled.Union(sample).Order()];
    }
}

internal sealed record AuditOptions(string[] Liftings, double Tolerance, (ISimulator Simulator, int Ensemble)? Random);
