using System.Numerics;
using EquationFree.Simulators.Traffic;
using EquationFree.Studies.Paper.Direct.Waves;
using EquationFree.Verification.Claims;
using EquationFree.Verification.Figures;
using EquationFree.Verification.Running;
using EquationFree.Verification.Tables;

namespace EquationFree.Studies.Paper.Direct;

/// <summary>Figures 5 and 6: from one small ripple, free flow at one v0 and a jam at another.</summary>
internal static class TwoRegimes
{
    private const double FreeV0 = 0.87, JamV0 = 0.91, Mu = 0.1, End = 5e4, Earlier = End - 500, PaperTolerance = 1e-8;
    private const string Source = "Section 5.1, figures 5 and 6", Table = "regimes";

    private static readonly double[] Times = Curves.Grid(0, End, 200);
    private static readonly Experiment Experiment = new(
        "free flow and jam by simulation", notebook => Run(notebook, notebook.ResultOf(Witness.Branch), FreeV0, JamV0), Witness.Branch);

    public static IReadOnlyList<Claim> Claims =>
    [
        new("regime.free.remaining", "At v0 = 0.87 the ripple decays towards free flow: little of sigma remains at t = 5e4.", Experiment,
            Expectation.AtMost(0.1))
        {
            Source = Source, Figure = "fig06", Table = Table, ToleranceReason = "A decay is taken to mean a fall to a tenth or less.",
        },
        new("regime.jam.count", "At v0 = 0.91 the same ripple grows into a single jam.", Experiment, Expectation.Within(1, 0))
        {
            Source = Source, Figure = "fig05", ToleranceReason = "A count of the humps above the mean; none if the ripple has shrunk.",
        },
        new("regime.jam.distance", "That jam settles to a travelling wave: at t = 5e4 it has the wave's sigma.", Experiment,
            Expectation.Within(0, PaperTolerance))
        {
            Source = Source, Figure = "fig06", Table = Table, ToleranceReason = "The tolerance of the paper's solver.",
        },
        new("regime.jam.velocity", "The jam moves against the traffic.", Experiment, Expectation.AtMost(0))
        {
            Source = "Section 5", Figure = "fig05", ToleranceReason = "Only the sign of its velocity along the road is claimed.",
        },
        new("regime.jam.oscillation", "On the settled jam sigma oscillates, but by less than the solver's tolerance of 1e-8.", Experiment,
            Expectation.Between(1e-13, PaperTolerance))
        {
            Source = Source, Figure = "fig06", ToleranceReason = "From crest to trough: above rounding error, below the paper's tolerance.",
        },
    ];

    /// <summary>The paper's initial state: positions displaced by mu sin(2 pi n / N), and every car at the speed of uniform flow.</summary>
    public static double[] Ripple(Ring ring)
    {
        double Displacement(int car) => Mu * double.SinPi(2.0 * car / ring.Cars);
        var headways = Enumerable.Range(1, ring.Cars).Select(car => ring.MeanHeadway + Displacement(car + 1) - Displacement(car));
        return [.. headways, .. Enumerable.Repeat(ring.OptimalVelocity(ring.MeanHeadway), ring.Cars)];
    }

    public static void Run(Notebook notebook, DirectBranch branch, double freeV0, double jamV0)
    {
        var road = branch.Waves[0].Road;
        var (free, jam) = (new Regime(road.RingAt(freeV0), notebook.Cancellation), new Regime(road.RingAt(jamV0), notebook.Cancellation));
        var waveSigma = branch.StableSigma(jamV0);
        var start = Refinement.Of(free.Sigmas[0], jam.Sigmas[0]);
        notebook.Setting("direct simulations", Invariant($"mu = {Mu}, T = {End}, tolerance {Simulation.Tolerance:g2}"));
        notebook.Record("regime.start.sigma", start);
        notebook.Record("regime.free.sigma", free.FinalSigma);
        notebook.Record("regime.free.remaining", free.FinalSigma.Over(start));
        notebook.Record("regime.jam.sigma", jam.FinalSigma);
        notebook.Record("regime.jam.count", Quantity.Exact(jam.Sigmas[^1] > jam.Sigmas[0] ? jam.States[^1][..road.Cars].Jams() : 0));
        notebook.Record("regime.jam.distance", jam.FinalSigma.Minus(waveSigma));
        notebook.Record("regime.jam.velocity", Velocity(jam.States[^1], branch.WaveAt(waveSigma.Value), notebook.Cancellation));
        notebook.Record(Table, new Table(Column.Of("t", Times), Column.Of("sigma_free", free.Sigmas), Column.Of("sigma_jam", jam.Sigmas)));
        notebook.Record(new Figure(
            "fig05",
            "The paper's figure 5: headways at the start and at the end of two simulations with h = 1.2. The vertical scales differ.",
            free.Profiles(),
            jam.Profiles()));
        notebook.Record(new Figure(
            "fig06",
            "The paper's figure 6: sigma in the same two simulations. Panel (c) is the paper's inset: samples of sigma less its "
            + "mean over the last 10,000 units of time, at the paper's tolerance but with our integrator. Panel (d) resolves the "
            + "oscillation itself.",
            free.History(),
            jam.History(),
            Inset(jam, notebook.Cancellation),
            Oscillation(notebook, jam, branch.WaveAt(waveSigma.Value))));
    }

    /// <summary>
    /// The cars' mean speed, less the speed at which the first Fourier mode of the headways runs back through them. The travelling wave
    /// that the state has become gives the error.
    /// </summary>
    public static Quantity Velocity(double[] state, TravellingWave wave, CancellationToken cancellation)
    {
        const double Interval = 10;
        var ring = wave.Road.RingAt(wave.V0);
        Complex FirstMode(double[] of) => FourierSeries.Through(of[..ring.Cars])[1];
        var later = ring.States(state, [Interval], Simulation.Tolerance, cancellation)[0];
        var carsPassed = (FirstMode(later) / FirstMode(state)).Phase / wave.Road.Wavenumber(1);
        return Refinement.Of(state[ring.Cars..].Average() - carsPassed * ring.MeanHeadway / Interval, wave.Velocity);
    }

    private static Panel Inset(Regime jam, CancellationToken cancellation)
    {
        const double From = End - 1e4;

        // At equal steps the samples would beat with the oscillation, whose period is about one, and show a pattern that is not there.
        double[] times = [.. Curves.Grid(0, End - From, 400).Select((time, i) => time + i * i * Math.Sqrt(2) % 1)];
        var sigmas = jam.Ring.Sigmas(jam.States[Array.IndexOf(Times, From)], times, PaperTolerance, cancellation);
        var series = new Series(null, [.. times.Select(time => From + time).Zip(Fluctuation(sigmas))], Line.None, Marker.Dot);
        return new Panel(new Axis("time"), new Axis("(σ − mean) × 1e9"), series) { Title = "v_0 = 0.91, tolerance 1e-8" };
    }

    // Sigma repeats each time a car has passed through the jam. That ripple is mode N of the squared headways, so it needs many modes.
    private static Panel Oscillation(Notebook notebook, Regime jam, TravellingWave wave)
    {
        const int Samples = 24;
        var (fine, times) = (wave.WithModes(wave.Road.Cars + 12), Curves.Grid(0, 2 / wave.Speed, 2 * Samples));
        var simulated = jam.Ring.Sigmas(fine.State(), times, Simulation.Tighter, notebook.Cancellation);
        double[] predicted = [.. times.Select(time => jam.Ring.Sigma(fine.State(time)))];
        var settled = jam.Ring.Sigmas(jam.TightEnd, times, Simulation.Tighter, notebook.Cancellation);
        static double Swing(double[] sigmas) => 4 * FourierSeries.Through(sigmas[..Samples])[1].Magnitude;
        notebook.Record("regime.jam.oscillation", Refinement.Of(Swing(settled), Swing(predicted)));
        return new Panel(
            new Axis("time"),
            new Axis("(σ − mean) × 1e9"),
            new Series("travelling wave", [.. times.Zip(Fluctuation(predicted))]) { Colour = Series.Black },
            new Series("simulated from it", [.. times.Zip(Fluctuation(simulated))], Line.None, Marker.Circle) { Colour = 0 })
        {
            Title = "v_0 = 0.91, tolerance 1e-13",
        };
    }

    private static double[] Fluctuation(double[] sigmas)
    {
        var mean = sigmas.Average();
        return [.. sigmas.Select(sigma => 1e9 * (sigma - mean))];
    }

    private sealed class Regime
    {
        public Regime(Ring ring, CancellationToken cancellation)
        {
            Ring = ring;
            States = Ring.States(Ripple(Ring), Times, Simulation.Tolerance, cancellation);
            Sigmas = [.. States.Select(state => Ring.Sigma(state))];
            TightEnd = Ring.States(Ripple(Ring), [End], Simulation.Tighter, cancellation)[0];
        }

        public Ring Ring { get; }

        public double[][] States { get; }

        public double[] Sigmas { get; }

        public double[] TightEnd { get; }

        public Quantity FinalSigma => Refinement.Of(Sigmas[^1], Ring.Sigma(TightEnd));

        private string Title => Invariant($"v_0 = {Ring.V0}");

        public Panel History() => new(new Axis("time"), new Axis("σ"), new Series(null, [.. Times.Zip(Sigmas)])) { Title = Title };

        public Panel Profiles()
        {
            Series At(string label, double time, Marker marker) =>
                new(label, States[Array.IndexOf(Times, time)][..Ring.Cars].ByCar(), Line.Solid, marker);
            Series[] profiles = [At("t = 0", 0, Marker.Dot), At("t = 50,000", End, Marker.Circle), At("t = 49,500", Earlier, Marker.Cross)];
            return new(new Axis("car"), new Axis("headway"), profiles) { Title = Title };
        }
    }
}
