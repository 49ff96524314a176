using EquationFree.Bursts;
using EquationFree.Coarse;
using EquationFree.Continuation;
using EquationFree.Integration;

namespace EquationFree.Specs.Support;

/// <summary>A simulator whose variables are its whole state: the flow of a field in one parameter p, or the iterates of a map.</summary>
internal sealed record Flow(Func<double[], double, double[]> Field) : ISimulator
{
    public bool IsMap { get; init; }

    /// <summary>Whether a burst may start from a state.</summary>
    public Func<double[], bool> Accepts { get; init; } = _ => true;

    /// <summary>Another field for the lifting "other", as if that set something that does not heal.</summary>
    public Func<double[], double, double[]> OtherField { get; init; }

    /// <summary>A pair that turns at a frequency, and grows at a rate less its squared distance from a centre.</summary>
    public static double[] Spiral(double[] x, double growth, double frequency, double centre = 0)
    {
        var (v, w) = (x[0] - centre, x[1] - centre * centre);
        return [(growth - v * v - w * w) * v - frequency * w, (growth - v * v - w * w) * w + frequency * v];
    }

    public Branch Continue(
        double[] start, double p, (double Lower, double Upper) range, double delta = 0.5, double healingTime = 0,
        ContinuationOptions options = null, Func<CoarseModel, CoarseModel> model = null) =>
        new ImplicitStepper((model ?? (same => same))(new CoarseModel(this).With("p", p)), healingTime)
            .Continue(start, delta, new ParameterRange("p", range.Lower, range.Upper), options);

    public IReadOnlyList<BurstResult> Run(IReadOnlyList<Burst> bursts, CancellationToken cancellation = default) => [.. bursts.Select(Run)];

    private BurstResult Run(Burst burst)
    {
        if (!Accepts(burst.X))
            return BurstResult.Failed("no such state");
        var (state, p, field) = (burst.X.ToArray(), burst.Parameters["p"], burst.Lifting == "other" ? OtherField : Field);
        var integrator = new RungeKutta((u, slope) => field(u.ToArray(), p).CopyTo(slope), state.Length, 1e-13);
        var values = new double[burst.Times.Length][];
        for (var k = 0; k < values.Length; k++)
        {
            var duration = burst.Times[k] - (k == 0 ? 0 : burst.Times[k - 1]);
            if (IsMap)
                state = Enumerable.Range(0, (int)Math.Round(duration)).Aggregate(state, (x, _) => field(x, p));
            else if (!field(state, p).All(double.IsFinite) || integrator.Advance(state, duration, default) is not null)
                return BurstResult.Failed("it blew up");
            values[k] = [.. state];
        }

        return new BurstResult(values);
    }
}
