using System.Numerics;
using EquationFree.Studies.Paper.Direct.Waves;
using EquationFree.Verification.Claims;
using EquationFree.Verification.Figures;
using EquationFree.Verification.Running;
using EquationFree.Verification.Tables;
using static EquationFree.Studies.Paper.Strokes;

namespace EquationFree.Studies.Paper.Direct;

/// <summary>Figure 12b: how sigma responds, in plain simulation, when the stable jam is pushed along a Floquet vector.</summary>
internal sealed class FloquetResponse(Orbit orbit, CancellationToken cancellation)
{
    private const double Push = 0.02, Window = 600;
    private const string Source = "Section 6.2, figure 12b", Figure = "fig12b", Table = "floquet_response";

    /// <summary>The paper counts the shift in time as vector 1, and each complex pair twice.</summary>
    private static readonly (int Number, int Index)[] Vectors = [(2, 0), (3, 1), (5, 2)];

    /// <summary>The caption gives the window's length but not its start. By the last of these, only the slowest mode is left.</summary>
    private static readonly double[] Starts = [0, 300, 600, 1200, 2400, 10_000];

    private static readonly double[] Times = Curves.Grid(0, 3000, 150);
    private static readonly Experiment Experiment = new(
        "perturbations along Floquet vectors", notebook => Run(notebook, notebook.ResultOf(Witness.Orbit), Vectors), Witness.Orbit);

    public static IReadOnlyList<Claim> Claims =>
    [
        Of("response.oscillation", "Pushed along vector 3, sigma oscillates: it crosses its resting value again and again.",
            Expectation.AtLeast(3), "Crossings up to t = 3000; three make a full period."),
        Of("response.first_two", "Pushes along vectors 1 and 2 decay at almost the same rate.", Expectation.Within(1, 0.1),
            "Almost the same is taken to mean a ratio within a tenth of one.").Inconclusive(),
        Of("response.gap", "There is a gap to vector 3, which decays faster than vector 2.", Expectation.AtLeast(1.1),
            "The ratio of the rates must lie beyond what counts as almost the same."),
        Of("response.floquet", "The simulated rates of vectors 2, 3 and 5 are those of the Floquet exponents, in relative terms.",
            Expectation.AtMost(1e-3), "Three digits.").Ours(),
    ];

    /// <param name="notebook">Where the results go.</param>
    /// <param name="orbit">The jam.</param>
    /// <param name="vectors">The paper's numbers 2, 3 and 5, each with its place among the exponents.</param>
    public static void Run(Notebook notebook, Orbit orbit, (int Number, int Index)[] vectors)
    {
        var (response, spectrum) = (new FloquetResponse(orbit, notebook.Cancellation), orbit.Spectrum);
        var shiftRates = response.ShiftRates(Push).Zip(response.ShiftRates(Push / 2), (rate, half) => Refinement.Of(rate, half)).ToList();
        var rates = vectors.Select(vector => response.LinearRate(spectrum.Vector(vector.Index))).ToList();
        var exponents = vectors.Select(vector => orbit.Measure(of => -of.Exponents[vector.Index].Real)).ToList();
        var histories = vectors.Select(vector => (vector.Number, Vector: spectrum.Vector(vector.Index)))
            .Prepend((Number: 1, Vector: spectrum.TimeShift))
            .Select(push => (push.Number, Change: response.Change(push.Vector, Push, Times, Simulation.Tolerance))).ToList();
        var third = histories.Single(history => history.Number == 3).Change;

        notebook.Record("response.oscillation", Quantity.Exact(third.Zip(third.Skip(1)).Count(pair => pair.First * pair.Second < 0)));
        notebook.Vary("response.first_two", Starts.Zip(shiftRates, (start, rate) =>
            new Interpretation($"the window from t = {start}", rate.Over(rates[0]))));
        notebook.Record("response.gap", rates[1].Over(rates[0]));
        notebook.Record("response.floquet", rates.Zip(exponents, (rate, exponent) => rate.Minus(exponent).Over(exponent)).GreatestSize());
        notebook.Remark("response.first_two", "Vector 1 only shifts the jam, and its exponent is zero. A finite push along it "
            + "changes sigma at second order, which stirs all modes. Its rate is that of vector 2 once the others have died, and "
            + "before that depends on where the window lies, which the caption does not say.");
        notebook.Record(Table, new Table(
            [Column.Of("t", Times), .. histories.Select(history => Column.Of($"vector_{history.Number}", history.Change))]));

        (double, double)[] ByVector(IEnumerable<Quantity> values) =>
            [.. histories.Zip(values, (history, rate) => ((double)history.Number, 1e3 * rate.Value))];
        notebook.Record(new Figure(
            Figure,
            "The paper's figure 12b. (a) The change in sigma after the stable jam at v0 = 0.884 is pushed by 0.02 along a Floquet vector. "
            + "(b) The paper's inset: the rate of decay over 600 units of time, beside minus the real part of the Floquet exponent. For "
            + "vector 1 it depends on the window, and two are shown. (c) That rate over the one of vector 2, for each start of the window.",
            new Panel(
                new Axis("time"),
                new Axis("change in σ × 1e4"),
                [.. histories.Select(run => new Series($"vector {run.Number}", [.. Times.Zip(run.Change.Select(x => 1e4 * x))]))]),
            new Panel(
                new Axis("Floquet vector") { Range = (0.5, 5.5) },
                new Axis("rate of decay × 1000"),
                new Series("from t = 0", ByVector(rates.Prepend(shiftRates[0])), Line.None, Marker.Circle),
                new Series($"from t = {Starts[^1]:n0}", ByVector([shiftRates[^1]]), Line.None, Marker.Diamond),
                Marks("Floquet", ByVector(exponents.Prepend(Quantity.Exact(0))), Marker.Cross)),
            new Panel(
                new Axis("start of the window"),
                new Axis("rate of vector 1 / vector 2"),
                new Series(null, [.. Starts.Zip(shiftRates, (start, rate) => (start, rate.Over(rates[0]).Value))], Line.None, Marker.Dot),
                Guide("the same rate", [(0, 1), (Starts[^1], 1)]))));
    }

    private static Claim Of(string id, string says, Expectation expectation, string reason) =>
        new(id, says, Experiment, expectation) { Source = Source, Figure = Figure, Table = Table, ToleranceReason = reason };

    /// <summary>Sigma after a push along the real part of a multiple of the vector, less sigma without it.</summary>
    private double[] Change(Complex[] vector, Complex multiple, double[] times, double tolerance)
    {
        var (ring, state) = (orbit.Wave.Road.RingAt(orbit.Wave.V0), orbit.Wave.State());
        double[] pushed = [.. state.Zip(vector, (value, push) => value + (multiple * push).Real)];
        double[] From(double[] start) => ring.Sigmas(start, times, tolerance, cancellation);
        return [.. From(pushed).Zip(From(state), (with, without) => with - without)];
    }

    // There is no linear response to a shift, and the quadratic one stirs all modes, so its rate depends on the window.
    private double[] ShiftRates(double push)
    {
        double[] times = [.. Starts.Union(Starts.Select(start => start + Window)).Order()];
        var change = Change(orbit.Spectrum.TimeShift, push, times, Simulation.Tighter);
        double At(double time) => change[Array.IndexOf(times, time)];
        return Array.ConvertAll(Starts, start => Math.Log(At(start) / At(start + Window)) / Window);
    }

    // Opposite pushes cancel the quadratic response. Those along the real and the imaginary part give an oscillation's envelope.
    private Quantity LinearRate(Complex[] vector)
    {
        double Rate(double push)
        {
            double[] Odd(Complex multiple) => [.. Change(vector, multiple, [0, Window], Simulation.Tighter)
                .Zip(Change(vector, -multiple, [0, Window], Simulation.Tighter), (forward, back) => forward - back)];
            double[] envelope = [.. Odd(push).Zip(Odd(new Complex(0, push)), double.Hypot)];
            return Math.Log(envelope[0] / envelope[1]) / Window;
        }

        return Refinement.Of(Rate(Push / 4), Rate(Push / 8));
    }
}
