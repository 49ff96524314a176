using EquationFree.Continuation.Curves;
using EquationFree.Fitting;
using EquationFree.Solving;

namespace EquationFree.Continuation.Fits;

/// <summary>A test function at one point, which has three signs.</summary>
/// <param name="Value">Its value.</param>
/// <param name="Row">How that responds to the drift.</param>
/// <param name="Error">Its error.</param>
/// <param name="Hides">The bifurcations that may lie here if its sign is not known; first the one that it is the test for.</param>
internal sealed record Indicator(double Value, Vector Row, FitError Error, IReadOnlyList<PointLabel> Hides);

/// <summary>A point of a fitted curve, with the errors that the fits leave in it.</summary>
internal sealed class FittedPoint
{
    /// <param name="simulator">The fits.</param>
    /// <param name="nodes">The curve that was found on them.</param>
    /// <param name="row">The point's place in it.</param>
    public FittedPoint(FittedSimulator simulator, IReadOnlyList<Node> nodes, int row)
    {
        var node = nodes[row];
        Response = new Response(simulator, node);
        Shift = node.Label == PointLabel.Cusp ? Response.Shift + Slide(simulator, nodes, row) : Response.Shift;
        Errors = [.. Shift.EnumerateRows().Select(Response.ErrorOf)];

        var (critical, changes) = (node.Label.IsBifurcation() || node.Approach == Approach.Intersection ? node.Critical : null,
            Array.ConvertAll(node.Spectrum.Modes, mode => Response.Change(mode.Multiplier)));
        bool IsCritical(Mode mode) => mode.Multiplier.Real == critical?.Multiplier.Real;

        // A Hopf point's growth is zero by definition, so the error of its pair is in the phase.
        ModeRows = [.. node.Spectrum.Modes.Zip(changes, (mode, change) =>
            Credible(mode, node.Label == PointLabel.Hopf && IsCritical(mode) ? change.Turn : change.Growth))];
        var errors = Array.ConvertAll(ModeRows, Response.ErrorOf);
        Node = node with
        {
            Linearisation = Response,
            Uncertainty = node.Uncertainty + Errors.Select(error => error.Width).ToVector(),
            Spectrum =
                new Spectrum([.. node.Spectrum.Modes.Zip(errors, (mode, error) => new Mode(mode.Multiplier, error.Noise, error.Bias))]),
        };
        Indicators = node.Problem.HasStability
            ? [.. Node.Spectrum.Modes.Index().Where(each => !IsCritical(each.Item) && each.Item.Multiplier.Imaginary >= 0).Select(each =>
                new Indicator(each.Item.Growth, ModeRows[each.Index], errors[each.Index], [.. Hidden(node, each.Index)]))]
            : [.. new[] { Response.FoldCurvature }.Where(_ => node.Label != PointLabel.Cusp)
                .Select(bend => new Indicator(bend.Value, bend.Row, Response.ErrorOf(bend.Row), [PointLabel.Cusp]))];
    }

    /// <summary>The point, with its uncertainty and those of its modes.</summary>
    public Node Node { get; }

    public Response Response { get; }

    /// <summary>How each coordinate responds to the drift.</summary>
    public Matrix Shift { get; }

    /// <summary>The error of each coordinate.</summary>
    public FitError[] Errors { get; }

    /// <summary>How each mode's growth responds to the drift; for the pair of a Hopf point, its phase.</summary>
    public Vector[] ModeRows { get; }

    /// <summary>The test functions, but for the one whose zero it is.</summary>
    public IReadOnlyList<Indicator> Indicators { get; }

    /// <summary>The goal of knowing a coordinate to within an error.</summary>
    public Goal Goal(int coordinate, double wanted) => Response.Goal(Shift.Row(coordinate), Errors[coordinate], wanted) with
    {
        IsSlope = Node.Label.IsBifurcation() && Node.Label != PointLabel.Fold,
    };

    // What a mode is comes from the fit as it stands. Whether it may also be something else depends on its error.
    private IEnumerable<PointLabel> Hidden(Node bare, int k) =>
        bare.Problem.HiddenBy(bare, bare.Spectrum.Modes[k]).Union(Node.Problem.HiddenBy(Node, Node.Spectrum.Modes[k]));

    private Vector Credible(Mode mode, Vector row) => row * Response.Credible(mode.Multiplier, Response.ErrorOf(row).Width);

    // A cusp moves along the curve, to where the fold's curvature is zero again. Its neighbours show how fast that changes.
    private Matrix Slide(FittedSimulator simulator, IReadOnlyList<Node> nodes, int row)
    {
        var (before, after) = (nodes[Math.Max(0, row - 1)], nodes[Math.Min(row + 1, nodes.Count - 1)]);
        var change = new[] { before, after }.Sum(side => Math.Abs(new Response(simulator, side).FoldCurvature.Value));
        var slope = change / nodes[row].Metric.Length(after.Position - before.Position);
        return nodes[row].Tangent.OuterProduct(Response.FoldCurvature.Row / slope);
    }
}
