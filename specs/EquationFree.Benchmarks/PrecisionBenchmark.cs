using EquationFree.Benchmarks.Peers;
using EquationFree.Reporting;
using EquationFree.Verification;
using EquationFree.Verification.Figures;

namespace EquationFree.Benchmarks;

/// <summary>Work against precision on the standard burst: each contender at a range of tolerances.</summary>
internal sealed class PrecisionBenchmark() : Benchmark("precision")
{
    private static readonly double[] Tolerances = [.. Enumerable.Range(3, 11).Select(digits => Math.Pow(10, -digits))];
    private static readonly double[] Errors = [.. Enumerable.Range(4, 8).Select(digits => Math.Pow(10, -digits))];

    public override IEnumerable<Row> Run(Bench bench)
    {
        var odeint = new Odeint(bench);
        var exact = odeint.Run(1e-14, repeats: 1).Checked("Odeint").Sigma;
        List<(string Name, Func<double, TimedBurst> Run)> peers = [("Odeint", tolerance => odeint.Run(tolerance, repeats: 30))];
        if (bench.Slow && Bench.PythonWith("scipy") is var python)
            peers.Add(("SciPy", tolerance => TimedBurst.Printed(new Job(python, Bench.Peer("scipy_burst.py"), "DOP853", $"{tolerance}"))));

        var sweep = Tolerances.Select(tolerance =>
        {
            using var server = new Server(tolerance);
            var others = peers.Select(peer => (Func<TimedBurst>)(() => peer.Run(tolerance)));
            return Measure(bench, exact, [() => server.Run(repeats: 100), .. others]);
        }).ToList();
        var curves = peers.Select(peer => peer.Name).Prepend("eqfree")
            .Select((name, i) => new Curve(name, [.. sweep.Select(at => at[i])])).ToList();
        FigureRenderer.Save(Plot(curves), Path.Combine(bench.Output, "work-precision.png"));
        return [.. curves.Skip(1).Select(peer => NarrowestLead(curves[0], peer))];
    }

    private static (double Error, Sample Seconds)[] Measure(Bench bench, double exact, Func<TimedBurst>[] contenders)
    {
        var errors = new double[contenders.Length];
        var times = bench.Interleave([.. contenders.Select<Func<TimedBurst>, Func<double>>((contender, i) => () =>
        {
            var burst = contender();
            errors[i] = Math.Abs(burst.Sigma - exact);
            return burst.Seconds;
        })]);
        return [.. errors.Zip(times)];
    }

    private static Row NarrowestLead(Curve ours, Curve peer)
    {
        var (error, lead) = Errors.Select(error => (error, Lead: peer.SecondsFor(error) / ours.SecondsFor(error)))
            .MinBy(at => at.Lead.Median);
        return new Row(
            $"Errors from 1e-4 to 1e-11; the lead is least at {error:0e0}",
            ours.SecondsFor(error).Time,
            $"{peer.Name}: {peer.SecondsFor(error).Time}",
            lead,
            new Target("ahead everywhere", ratio => ratio > 1));
    }

    private static Figure Plot(IEnumerable<Curve> curves) => new("work-precision", "Time against error.", new Panel(
        new Axis("error in σ at t = 2300", Logarithmic: true),
        new Axis("time for one burst (ms)", Logarithmic: true),
        [.. curves.Zip([Marker.Square, Marker.Circle, Marker.Diamond], (curve, marker) =>
            new Series(curve.Name, [.. curve.Points.Select(point => (point.Error, 1e3 * point.Seconds.Median))], Line.Solid, marker))]));

    /// <summary>A contender's error and time at each tolerance, from the loosest to the tightest.</summary>
    private sealed record Curve(string Name, (double Error, Sample Seconds)[] Points)
    {
        /// <summary>
        /// The time at the loosest tolerance from which on the error stays within the bound, so that no lucky run counts.
        /// </summary>
        public Sample SecondsFor(double error) =>
            Enumerable.Reverse(Points).TakeWhile(point => point.Error <= error).LastOrDefault().Seconds
            ?? throw new InputException($"{Name} does not reach an error of {error:0e0} at any tolerance tried.");
    }
}
