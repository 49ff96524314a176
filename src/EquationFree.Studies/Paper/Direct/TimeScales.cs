using EquationFree.Simulators.Traffic;
using EquationFree.Studies.Paper.Direct.Waves;
using EquationFree.Verification.Claims;
using EquationFree.Verification.Figures;
using EquationFree.Verification.Running;
using EquationFree.Verification.Tables;
using MathNet.Numerics.Statistics;
using static EquationFree.Studies.Paper.Strokes;

namespace EquationFree.Studies.Paper.Direct;

/// <summary>Figure 7: a jam recovers from noise. The paper shows one run; what it says of that run is judged on an ensemble.</summary>
internal static class TimeScales
{
    // The paper gives no v0 here. This is that of its other experiments off the branch, and there a jam of sigma = 0.16 grows, as it says.
    private const double V0 = 0.884, StartSigma = 0.16, Noise = 0.5, Fast = 10, End = 1000;
    private const int Runs = 64, Seed = 1;
    private const string Source = "Section 5.2, figure 7", Figure = "fig07", Table = "time_scales";
    private const string Typical = "The paper shows one run, so its statement is taken to hold if it does for most runs.";

    private static readonly Ring Ring = new Road().RingAt(V0);
    private static readonly double[] Times = [.. Curves.Grid(0, 20, 40), .. Curves.Grid(30, End, 97)];
    private static readonly Experiment Experiment = new("recovery from noise", Run, Witness.Branch);

    public static IReadOnlyList<Claim> Claims =>
    [
        new("separation.fast_drop", "Most of what noise of 0.5 adds to sigma is gone by t = 10.", Experiment, Expectation.AtLeast(0.5))
        {
            Source = Source, Figure = Figure, Table = Table, ToleranceReason = "A drastic fall is taken to mean over half.",
        },
        new("separation.one_jam_early", "By t = 10 the traffic has relaxed to a single jam.", Experiment, Expectation.AtLeast(0.5))
        {
            Source = Source, Figure = Figure, Table = Table, ToleranceReason = Typical, ExpectedVerdict = Verdict.Refuted,
        },
        new("separation.one_jam_late", "By t = 1000 the traffic is back to a single jam.", Experiment, Expectation.AtLeast(0.5))
        {
            Source = Source, Figure = Figure, Table = Table, ToleranceReason = Typical,
        },
        new("separation.apparent_orders", "In this experiment sigma drifts about four orders of magnitude more slowly than it first falls.",
            Experiment, Expectation.Approximately("4"))
        {
            Source = Source, Figure = Figure, Table = Table,
        },
    ];

    private static void Run(Notebook notebook)
    {
        var jam = notebook.ResultOf(Witness.Branch).WaveAt(StartSigma).State();
        var random = new Random(Seed);
        var runs = Enumerable.Range(0, Runs).Select(_ => WithNoise(jam, random)).ToList()
            .SelectInParallel(start => Ring.States(start, Times, Simulation.Tolerance, notebook.Cancellation), notebook.Cancellation);
        var quiet = Ring.Sigmas(jam, Times, Simulation.Tolerance, notebook.Cancellation);
        var (fast, end) = (Array.IndexOf(Times, Fast), Times.Length - 1);
        Quantity Sigma(int at) => Mean(runs.Select(run => Ring.Sigma(run[at])));
        Quantity OneJam(int at) => Share(runs.Count(run => run[at][..Ring.Cars].Jams() == 1));
        double[] mean = [.. Times.Select((_, at) => Sigma(at).Value)], single = [.. Times.Select((_, at) => OneJam(at).Value)];

        var fall = Mean(runs.Select(run => Ring.Sigma(run[0]) - Ring.Sigma(run[fast])));
        var tight = Ring.Sigmas(jam, [End], Simulation.Tighter, notebook.Cancellation)[0];
        var drift = Refinement.Of(quiet[end] - quiet[0], tight - quiet[0]);
        var ratio = fall.Over(drift).Over(Quantity.Exact(Fast / End));
        notebook.Setting("noise of figure 7", Invariant($"uniform within {Noise} on each headway, v0 = {V0}, {Runs} runs, seed {Seed}"));
        notebook.Record("separation.sigma.start", Sigma(0));
        notebook.Record("separation.sigma.early", Sigma(fast));
        notebook.Record("separation.sigma.late", Sigma(end));
        notebook.Record("separation.fast_drop", fall.Over(Sigma(0).Minus(Quantity.Exact(quiet[0]))));
        notebook.Record("separation.one_jam_early", OneJam(fast));
        notebook.Record("separation.one_jam_late", OneJam(end));
        notebook.Record("separation.apparent_orders", new Quantity(Math.Log10(ratio.Value), -Math.Log10(1 - ratio.Error / ratio.Value)));

        var halfSingle = Times.Where((_, at) => single[at] >= 0.5).DefaultIfEmpty(double.NaN).First();
        notebook.Remark("separation.one_jam_early", $"Only the short waves have died: at t = 10 the runs have "
            + $"{runs.Average(run => run[fast][..Ring.Cars].Jams()):f1} separate stretches of short headways on average, and not until "
            + $"t = {halfSingle} do half of them have one. The authors trace these slow long waves themselves in section 6.2, and no "
            + "conclusion rests on the first impression.");
        notebook.Remark("separation.one_jam_late", $"Whether that jam is more pronounced than the first, as in the paper's run, depends on "
            + $"the noise: it is in {runs.Count(run => Ring.Sigma(run[end]) > quiet[0])} of {Runs} runs.");
        notebook.Remark("separation.apparent_orders", $"On average sigma falls by {fall.Value:f3} up to t = 10, and without noise it "
            + $"drifts by {drift.Value:f4} up to t = 1000. This compares the slow rate with the fastest ones; the theorem needs the "
            + "slowest of the fast ones, which floquet.epsilon gives.");
        double[] first = [.. runs[0].Select(state => Ring.Sigma(state))];
        notebook.Record(Table, new Table(
            Column.Of("t", Times),
            Column.Of("sigma_first_run", first),
            Column.Of("sigma_mean", mean),
            Column.Of("sigma_without_noise", quiet),
            Column.Of("share_with_one_jam", single)));
        notebook.Record(Draw(jam, runs[0], [("first run", first), ($"mean of {Runs} runs", mean), ("without noise", quiet)], single));
    }

    // The noise is less its mean, since the headways must add up to the length of the road.
    private static double[] WithNoise(double[] state, Random random)
    {
        double[] noise = [.. Enumerable.Range(0, Ring.Cars).Select(_ => Noise * (2 * random.NextDouble() - 1))];
        var mean = noise.Average();
        return [.. state.Select((value, i) => i < Ring.Cars ? value + noise[i] - mean : value)];
    }

    private static Quantity Mean(IEnumerable<double> samples)
    {
        var (mean, deviation) = samples.MeanStandardDeviation();
        return new(mean, 3 * deviation / Math.Sqrt(Runs));
    }

    // The farther end of Wilson's interval for three standard errors, which stays wide when no run, or every run, counts.
    private static Quantity Share(int count)
    {
        const double Z = 3;
        var share = (double)count / Runs;
        var (centre, halfWidth) = ((count + Z * Z / 2) / (Runs + Z * Z), Z * Math.Sqrt(count * (1 - share) + Z * Z / 4) / (Runs + Z * Z));
        return new(share, Math.Abs(centre - share) + halfWidth);
    }

    private static Figure Draw(double[] jam, double[][] run, (string Label, double[] Sigmas)[] histories, double[] shareWithOneJam)
    {
        // Each profile is turned round the ring until the longest headway of the undisturbed one is in the middle.
        (double, double)[] Centred(double[] state, double[] undisturbed)
        {
            var crest = Array.IndexOf(undisturbed, undisturbed[..Ring.Cars].Max());
            return Enumerable.Range(crest + Ring.Cars / 2, Ring.Cars).Select(car => state[car % Ring.Cars]).ByCar();
        }

        Panel History(double until) => new(
            new Axis("time"),
            new Axis("σ / 0.16"),
            [.. histories.Zip([Line.Solid, Line.Dashed, Line.Dotted], (history, line) => new Series(
                history.Label, [.. Times.TakeWhile(t => t <= until).Zip(history.Sigmas.Select(sigma => sigma / StartSigma))], line))]);
        return new Figure(
            Figure,
            "The paper's figure 7, at v0 = 0.884. (a) A jam of sigma = 0.16, the same with noise, and what it has become at t = 1000, with "
            + "the drift taken out. (b) Sigma meanwhile. (c) The paper's inset: the first 20 units of time. (d) The share of all "
            + "runs that have a single stretch of headways below the mean.",
            new Panel(
                new Axis("car"),
                new Axis("headway"),
                new Series("jam", Centred(jam, jam), Line.Solid, Marker.Dot),
                new Series("with noise", Centred(run[0], jam), Line.None, Marker.Circle),
                Marks("t = 1000", Centred(run[^1], run[^1]), Marker.Cross)),
            History(End),
            History(20),
            new Panel(new Axis("time"), new Axis("share with one jam"), new Series(null, [.. Times.Zip(shareWithOneJam)])));
    }
}
