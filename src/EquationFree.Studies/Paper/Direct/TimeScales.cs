using EquationFree.Studies.Paper.Direct.Waves;
using EquationFree.Verification.Claims;
using EquationFree.Verification.Figures;
using EquationFree.Verification.Running;
using EquationFree.Verification.Tables;
using static EquationFree.Studies.Paper.Direct.NoisyJam;
using static EquationFree.Studies.Paper.Strokes;

namespace EquationFree.Studies.Paper.Direct;

/// <summary>Figure 7: a jam recovers from noise. The paper shows one run; what it says of that run is judged on ensembles.</summary>
internal static class TimeScales
{
    private const double StartSigma = 0.16, Fast = 10, DrawnV0 = 0.884, DrawnHeight = 0.5;
    private const string Source = "Section 5.2, figure 7", Figure = "fig07", Table = "time_scales";
    private const string Typical = "The paper shows one run, so its statement is taken to hold if it does for most runs.";

    private const string WhereNoiseGoes = "The text does not say whether the noise goes on the cars' positions or on their headways. On "
        + "the positions it holds hardly any long waves, as section 6.2 says of the authors' noise.";

    /// <summary>The text gives no v0. At these a jam of sigma = 0.16 grows a little by t = 1000, as it says.</summary>
    private static readonly double[] V0s = [0.882, DrawnV0, 0.89];

    /// <summary>How high a hump must be to count as a jam, as a share of the highest.</summary>
    private static readonly double[] Heights = [1.0 / 3, DrawnHeight, 2.0 / 3];

    /// <summary>When the fast phase is over: at the time that the caption gives, or at the paper's healing time.</summary>
    private static readonly double[] Settled = [Fast, 300];

    /// <summary>Over what time the first fall may be measured: its steepest part, or all of it.</summary>
    private static readonly double[] Falls = [1, Fast];

    private static readonly Experiment Experiment = new("recovery from noise", Run, Witness.Branch);

    public static IReadOnlyList<Claim> Claims =>
    [
        Of("separation.fast_drop", "Most of what noise of 0.5 adds to sigma is gone by t = 10.", Expectation.AtLeast(0.5),
            "A drastic fall is taken to mean over half."),
        Of("separation.one_jam_early", "By t = 10 the traffic has relaxed to a single jam.", Expectation.AtLeast(0.5), Typical)
            .Inconclusive(),
        Of("separation.one_jam_late", "By t = 1000 the traffic is back to a single jam.", Expectation.AtLeast(0.5), Typical),
        Of("separation.rises", "After its fast fall, sigma rises again.", Expectation.AtLeast(0.5), Typical).Inconclusive(),
        Of("separation.apparent_orders", "In this experiment sigma drifts four orders of magnitude more slowly than it first falls.",
            Magnitudes.Count(4), Magnitudes.Reason).Inconclusive(),
    ];

    public static void Judge(Notebook notebook, IReadOnlyList<NoisyJam> ensembles)
    {
        void Vary(string id, double[] choices, Func<double, string> words, Func<NoisyJam, double, Quantity> measure) => notebook.Vary(id,
            from runs in ensembles from choice in choices select new Interpretation($"{runs}, {words(choice)}", measure(runs, choice)));
        void OneJam(string id, double time) => Vary(id, Heights, height => $"humps above {height:0%} of the highest",
            (runs, height) => runs.Share(run => runs.Jams(run, time, height) == 1));
        static Quantity Fall(NoisyJam runs, double until) => runs.Mean(run => runs.Sigma(run, 0) - runs.Sigma(run, until));

        notebook.Vary("separation.fast_drop", ensembles.Select(runs =>
            new Interpretation($"{runs}", Fall(runs, Fast).Over(runs.Mean(run => runs.Sigma(run, 0) - runs.Quiet[0])))));
        OneJam("separation.one_jam_early", Fast);
        OneJam("separation.one_jam_late", End);
        Vary("separation.rises", Settled, time => $"from t = {time}",
            (runs, time) => runs.Share(run => runs.Sigma(run, End) > runs.Sigma(run, time)));
        Vary("separation.apparent_orders", Falls, time => $"the fall up to t = {time}",
            (runs, time) => Fall(runs, time).Over(runs.Drift).Over(Quantity.Exact(time / End)).Size().Orders());
        notebook.Remark("separation.one_jam_early", $"{WhereNoiseGoes} Most runs then have one jam. With noise on the headways, it "
            + "depends on how high a hump must be to count.");
        notebook.Remark("separation.rises", "It does with noise on the positions, though at the lower v0 it first falls for longer than "
            + "the caption's t = 10. With noise on the headways, slow long waves are still dying at t = 1000, and mostly hide the rise.");
        notebook.Remark("separation.apparent_orders", "This compares the slow rate with the fastest ones, and depends on v0 and on how "
            + "the fall is measured. The theorem needs the slowest of the fast ones, which floquet.gap gives.");
    }

    private static Claim Of(string id, string says, Expectation expectation, string reason) =>
        new(id, says, Experiment, expectation) { Source = Source, Figure = Figure, Table = Table, ToleranceReason = reason };

    private static void Run(Notebook notebook)
    {
        var jam = notebook.ResultOf(Witness.Branch).WaveAt(StartSigma).State();
        NoisyJam Ensemble(double v0, bool onPositions) => new(new Road().RingAt(v0), jam, onPositions, notebook.Cancellation);
        var ensembles = V0s.SelectMany(v0 => new[] { Ensemble(v0, onPositions: true), Ensemble(v0, onPositions: false) }).ToList();
        Judge(notebook, ensembles);

        var drawn = ensembles.FindAll(runs => runs.Ring.V0 == DrawnV0);
        var (positions, headways) = (drawn[0], drawn[1]);
        Quantity Sigma(double time) => headways.Mean(run => headways.Sigma(run, time));
        notebook.Setting("noise of figure 7", Invariant($"uniform within {Noise}, {Runs} runs for each choice, seed {Seed}"));
        notebook.Record("separation.sigma.start", Sigma(0));
        notebook.Record("separation.sigma.early", Sigma(Fast));
        notebook.Record("separation.sigma.late", Sigma(End));
        notebook.Record(Table, new Table(
            Column.Of("t", Times),
            Column.Of("sigma_first_run", Times.Select(time => headways.Sigma(headways.States[0], time))),
            Column.Of("sigma_mean", MeanSigmas(headways)),
            Column.Of("sigma_without_noise", headways.Quiet),
            Column.Of("share_with_one_jam", SharesWithOneJam(headways)),
            Column.Of("sigma_mean_noise_on_positions", MeanSigmas(positions)),
            Column.Of("share_with_one_jam_noise_on_positions", SharesWithOneJam(positions))));
        notebook.Record(Draw(jam, drawn));
    }

    private static IEnumerable<double> MeanSigmas(NoisyJam runs) => Times.Select(time => runs.Mean(run => runs.Sigma(run, time)).Value);

    private static IEnumerable<double> SharesWithOneJam(NoisyJam runs) =>
        Times.Select(time => runs.States.Count(run => runs.Jams(run, time, DrawnHeight) == 1) / (double)Runs);

    private static Figure Draw(double[] jam, List<NoisyJam> ensembles)
    {
        var (cars, run) = (ensembles[0].Ring.Cars, ensembles[0].States[0]);

        // Each profile is turned round the ring until the longest headway of the undisturbed one is in the middle.
        (double, double)[] Centred(double[] state, double[] undisturbed)
        {
            var crest = Array.IndexOf(undisturbed, undisturbed[..cars].Max());
            return Enumerable.Range(crest + cars / 2, cars).Select(car => state[car % cars]).ByCar();
        }

        static (double, double)[] InTime(IEnumerable<double> values, double until, double unit) =>
            [.. Times.TakeWhile(time => time <= until).Zip(values.Select(value => value / unit))];
        IEnumerable<Series> Lines(Func<NoisyJam, IEnumerable<double>> values, double until, double unit) => ensembles.Zip(
            [Line.Solid, Line.Dashed], (runs, line) => new Series($"noise on {runs.Target}", InTime(values(runs), until, unit), line));
        Panel History(double until, (double, double)? range) => new(
            new Axis("time"),
            new Axis("mean σ / 0.16") { Range = range },
            [.. Lines(MeanSigmas, until, StartSigma), Guide("no noise", InTime(ensembles[0].Quiet, until, StartSigma))]);
        return new Figure(
            Figure,
            "The paper's figure 7, at v0 = 0.884. (a) A jam of sigma = 0.16, the same with noise on the positions, and what it has become "
            + "at t = 1000, with the drift taken out. (b) Sigma meanwhile, as a mean of 64 runs. It rises again, as the paper says, if "
            + "the noise is on the positions, but not if it is on the headways. (c) The paper's inset: the first 20 units of time. "
            + "(d) The share of the runs that have a single hump above half of the highest.",
            new Panel(
                new Axis("car"),
                new Axis("headway"),
                new Series("jam", Centred(jam, jam), Line.Solid, Marker.Dot),
                new Series("with noise", Centred(run[0], jam), Line.None, Marker.Circle),
                Marks("t = 1000", Centred(run[^1], run[^1]), Marker.Cross)),
            History(End, (0.95, 1.3)),
            History(20, null),
            new Panel(new Axis("time"), new Axis("share with one jam"), [.. Lines(SharesWithOneJam, End, 1)]));
    }
}
