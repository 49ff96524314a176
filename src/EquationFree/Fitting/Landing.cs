using MathNet.Numerics.Statistics;

namespace EquationFree.Fitting;

/// <summary>
/// A run, with the position that runs like it heal to on average. The coarse map takes mean to mean, so a fit is against that, and not
/// against the run's own healed state, whose noise would flatten the slopes. This is the first stage of two-stage least squares.
/// </summary>
/// <param name="Run">The run.</param>
/// <param name="Position">The mean healed state, and then the parameters.</param>
/// <param name="Local">The same in the local coordinates of a region.</param>
internal sealed record Landing(Run Run, double[] Position, double[] Local)
{
    /// <summary>The mean is a polynomial of the full degree if there are this many runs for each term, and else a plane.</summary>
    private const int RunsPerTerm = 3;

    /// <summary>A run is used up to this radius, since its site only just decides where it lands.</summary>
    private const double Rim = 1.05;

    /// <summary>By how much the run's own healed state differs from the mean.</summary>
    public double[] Scatter => [.. Run.Healed.Select((value, i) => value - Position[i])];

    /// <summary>Those of the runs that land in a region.</summary>
    public static List<Landing> In(Region region, IEnumerable<Run> runs)
    {
        var (answered, terms) = (runs.Where(run => !run.IsRefused).ToList(), Monomials.In(region.Space.Size));
        if (answered.Count < RunsPerTerm * terms.Linear)
            return [];
        var count = answered.Count < RunsPerTerm * terms.Fitted ? terms.Linear : terms.Fitted;
        var fit = new Lazy<LeastSquares>(() => new LeastSquares(terms.Columns(Centred(region, answered), count)));
        var scatter = Enumerable.Range(0, region.Space.Variables).Select(i => answered.Select(run => run.Healed[i] - run.Input[i]).ToArray())
            .Select(leads => leads.All(lead => lead == 0) ? leads : fit.Value.Residuals(leads, count)).ToList();
        return
        [
            .. answered.Select((run, k) =>
            {
                double[] position = [.. run.Input.Select((value, i) => i < scatter.Count ? run.Healed[i] - scatter[i][k] : value)];
                return new Landing(run, position, region.Local(position));
            }).Where(landing => landing.Local.Dot(landing.Local) < Rim * Rim),
        ];
    }

    // The inputs may lie far from the region that they heal to, and powers of them would then be all but alike.
    private static List<double[]> Centred(Region region, List<Run> runs)
    {
        var inputs = runs.ConvertAll(run => region.Local(run.Input));
        double[] mean = [.. inputs[0].Select((_, i) => inputs.Select(input => input[i]).Mean())];
        inputs.ForEach(input => input.Add(-1, mean));
        return inputs;
    }
}
