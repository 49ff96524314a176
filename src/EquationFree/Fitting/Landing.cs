using MathNet.Numerics.Statistics;

namespace EquationFree.Fitting;

/// <summary>A run, with the position that runs like it heal to on average.</summary>
/// <param name="Run">The run.</param>
/// <param name="Position">The mean healed state, and then the parameters.</param>
/// <param name="Local">The same in the local coordinates of a region.</param>
internal sealed record Landing(Run Run, double[] Position, double[] Local)
{
    /// <summary>By how much the run's own healed state differs from the mean; zero in the parameters.</summary>
    public double[] Scatter => [.. Position.Select((value, i) => i < Run.Healed.Length ? Run.Healed[i] - value : 0)];
}

/// <summary>
/// The runs that land in a region. The coarse map takes mean to mean, so a fit is against the mean healed state, and not against each run's
/// own, whose noise would flatten the slopes. That mean is itself fitted: this is the first stage of two-stage least squares.
/// </summary>
/// <param name="Runs">The runs.</param>
/// <param name="Test">How well the mean fits.</param>
internal sealed record Landings(List<Landing> Runs, FitTest Test)
{
    /// <summary>The mean is a polynomial of the highest degree that has this many runs for each term.</summary>
    private const double RunsPerTerm = 2.5;

    /// <summary>A run is used up to this radius, since its site only just decides where it lands.</summary>
    private const double Rim = 1.05;

    /// <summary>
    /// A misfit of the mean enters the drift's fit only by its square, so one below this share of the region is harmless.
    /// </summary>
    private const double Harmless = 0.015;

    /// <summary>A healed state within this share of the region of the lifted one is that state.</summary>
    private const double Exact = 1e-5;

    /// <summary>Runs that were aimed badly lie far off, and would spoil the mean of the rest. So it is fitted again without them.</summary>
    public static Landings In(Region region, IEnumerable<Run> runs)
    {
        var answered = runs.Where(run => !run.IsRefused).ToList();
        var first = Fitted(region, answered);
        return first.Runs.Count < answered.Count ? Fitted(region, first.Runs.ConvertAll(landing => landing.Run)) : first;
    }

    private static Landings Fitted(Region region, List<Run> runs)
    {
        var terms = Monomials.In(region.Space.Size);
        var count = new[] { terms.Count, terms.Fitted, terms.Linear }.FirstOrDefault(some => runs.Count >= RunsPerTerm * some);
        if (count == 0)
            return new Landings([], FitTest.Passed);
        var fit = new Lazy<LeastSquares>(() => new LeastSquares(terms.Columns(Centred(region, runs), count)));
        var leads =
            Enumerable.Range(0, region.Space.Variables).Select(i => runs.Select(run => run.Healed[i] - run.Input[i]).ToArray()).ToList();

        // A lifting that is exact, or only rounds, leaves nothing to fit.
        bool IsExact(int i) => leads[i].All(lead => Math.Abs(lead) <= Exact * region.Extents[i]);
        var scatter = leads.Select((lead, i) => IsExact(i) ? lead : fit.Value.Residuals(lead, count)).ToList();
        var tests = Enumerable.Range(0, leads.Count).Where(i => !IsExact(i) && count > terms.Linear).Select(i =>
            fit.Value.Test(
                leads[i], count == terms.Count ? terms.Fitted : terms.Linear + (count - terms.Linear) / 2, Harmless * region.Extents[i]));
        var landings = runs.Select((run, k) =>
        {
            double[] position = [.. run.Input.Select((value, i) => i < scatter.Count ? run.Healed[i] - scatter[i][k] : value)];
            return new Landing(run, position, region.Local(position));
        });
        return new Landings([.. landings.Where(landing => landing.Local.Dot(landing.Local) < Rim * Rim)], FitTest.Worst(tests));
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
