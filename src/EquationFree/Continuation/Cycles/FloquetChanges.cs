using EquationFree.Continuation.Curves;

namespace EquationFree.Continuation.Cycles;

/// <summary>
/// Tells the bifurcations of cycles apart, by their multipliers. A turn in the parameter alone is no sign of a fold: toward a homoclinic
/// orbit or through a canard, the parameter moves by less than its round-off.
/// </summary>
internal static class FloquetChanges
{
    /// <summary>A tangent with less than this share in the parameter, beyond its noise, does not tell which way that goes.</summary>
    private const double LeastDrift = 1e-4;

    /// <summary>A tangent with less than this share in the parameter may turn back in it.</summary>
    private const double Steep = 0.1;

    public static Outcome<TestFunction?> On(Arc arc)
    {
        var (before, after) = (arc.From.Signature.Unstable, arc.To.Signature.Unstable);
        var (changes, critical) = (Math.Abs(after - before), Math.Min(before, after));
        var way = Way(arc.From.Tangent, arc.From.Lineariser) * Way(arc.To.Tangent, arc.Lineariser);
        int Beyond(Node node, int side) =>
            node.Spectrum.Modes.Count(mode => mode.Multiplier.Imaginary == 0 && side * mode.Multiplier.Real >= 1);
        bool Passes(int side) => arc.IsDecided && (Beyond(arc.From, side) + Beyond(arc.To, side)) % 2 == 1;

        // A real multiplier can go from beyond 1 to beyond -1 within a step, which leaves the number of unstable ones as it was.
        if (Passes(1) && Passes(-1))
        {
            return arc.CanShorten
                ? Arc.Crowded
                : new TestFunction(node => node.Spectrum.Determinant, _ => PointLabel.Fold) { Others = _ => [PointLabel.PeriodDoubling] };
        }

        // At a pitchfork's tip the curve turns back, and a multiplier only touches 1.
        if (changes == 0)
            return way < 0 && arc.IsDecided ? new TestFunction(Drift, _ => PointLabel.BranchPoint) : null;
        if (changes > 2 && arc.CanShorten)
            return Arc.Crowded;

        IEnumerable<PointLabel> Crossing(Node node) =>
            node.Spectrum.Modes.Skip(critical).Take(changes).Select(mode => Kind(mode, mayTurn: way <= 0));
        bool IsSingle(Node node) => changes == (Crossing(node).First() == PointLabel.Torus ? 2 : 1);
        return new TestFunction(node => node.Spectrum.Modes[critical].Growth, node => Crossing(node).First())
        {
            Others = node => IsSingle(node) ? [] : Crossing(node),
        };
    }

    /// <inheritdoc cref="Problem.HiddenBy"/>
    public static IEnumerable<PointLabel> HiddenBy(Node node, Mode mode) => mode.Error >= mode.Multiplier.Magnitude
        ? node.Problem.Bifurcations
        : [Kind(mode, mayTurn: false), Kind(mode, mayTurn: Math.Abs(Drift(node)) < Steep + node.Lineariser.TangentNoise)];

    /// <summary>The parameter's share in a node's tangent.</summary>
    public static double Drift(Node node) => Drift(node.Tangent, node.Metric);

    /// <summary>The sign of a tangent's part in the parameter; zero if that is not known.</summary>
    public static int Way(Vector tangent, Lineariser lineariser) =>
        Math.Abs(Drift(tangent, lineariser.Metric)) > LeastDrift + lineariser.TangentNoise ? Math.Sign(tangent[^1]) : 0;

    private static double Drift(Vector tangent, Metric metric) => tangent[^1] / metric.Scales[^1] / metric.Length(tangent);

    private static PointLabel Kind(Mode mode, bool mayTurn) =>
        Math.Abs(mode.Multiplier.Imaginary) > mode.Error ? PointLabel.Torus
        : mode.Multiplier.Real < 0 ? PointLabel.PeriodDoubling
        : mayTurn ? PointLabel.Fold
        : PointLabel.BranchPoint;
}
