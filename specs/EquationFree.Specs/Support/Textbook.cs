using System.Globalization;
using EquationFree.Bursts;
using EquationFree.Coarse;
using EquationFree.Continuation;
using EquationFree.Integration;

namespace EquationFree.Specs.Support;

/// <summary>A flow in two parameters, as a simulator in this process. Its variables are its whole state, unless it hides some.</summary>
internal sealed record Textbook(Func<double[], double, double, double[]> Field) : ISimulator
{
    public static Textbook Bautin { get; } = new((u, p, _) => Turning(u[0], u[1], p + Square(u) - Square(u) * Square(u), 1 + Square(u)));

    public static Textbook Brusselator { get; } =
        new((u, b, a) => [a - (b + 1) * u[0] + u[0] * u[0] * u[1], b * u[0] - u[0] * u[0] * u[1]]);

    public static Textbook Lorenz { get; } =
        new((u, rho, _) => [10 * (u[1] - u[0]), u[0] * (rho - u[2]) - u[1], u[0] * u[1] - 8 * u[2] / 3]);

    public static Textbook Roessler { get; } = new((u, c, _) => [-u[1] - u[2], u[0] + 0.2 * u[1], 0.2 + u[2] * (u[0] - c)]);

    public static Textbook Takens { get; } = new((u, p, q) => [u[1], p + q * u[0] + u[0] * u[0] - u[0] * u[1]]);

    /// <summary>The names of the two parameters. The second is 1 where a burst has none.</summary>
    public (string First, string Second) Names { get; init; } = ("p", "q");

    /// <summary>Whether it is fifty times slower, behind fast variables and liftings that do not invert the restriction.</summary>
    public bool IsHidden { get; init; }

    /// <summary>The significant digits of its values, if it rounds them.</summary>
    public int? Digits { get; init; }

    public double Tolerance { get; init; } = 1e-11;

    public static double Square(double[] u) => u[0] * u[0] + u[1] * u[1];

    public static double[] Turning(double x, double y, double growth, double turn) => [growth * x - turn * y, growth * y + turn * x];

    public ImplicitStepper Stepper(double p, double q = 1, double healingTime = 0) =>
        new(new CoarseModel(this).With(Names.First, p).With(Names.Second, q), healingTime);

    /// <summary>The first point with a label on the branch through a start.</summary>
    public CurvePoint Find(
        PointLabel label, double[] start, double p, (double Lower, double Upper) range, double q = 1, double delta = 0.5) =>
        Stepper(p, q).Continue(start, delta, new ParameterRange(Names.First, range.Lower, range.Upper)).Labelled(label)[0];

    public IReadOnlyList<BurstResult> Run(IReadOnlyList<Burst> bursts, CancellationToken cancellation = default) => [.. bursts.Select(Run)];

    private BurstResult Run(Burst burst)
    {
        var (p, q) = (burst.Parameters[Names.First], burst.Parameters.GetValueOrDefault(Names.Second, 1));
        var (slow, fast, pace) = !IsHidden ? (1, 0, 1) : burst.Lifting == "skewed" ? (1.1, -0.45, 0.02) : (0.8, 0.3, 0.02);
        var state = Array.ConvertAll(burst.X, x => slow * x);
        var integrator = new RungeKutta((u, slope) => Field(u.ToArray(), p, q).CopyTo(slope), state.Length, Tolerance);
        var values = new double[burst.Times.Length][];
        foreach (var (k, time) in burst.Times.Index())
        {
            if (!Field(state, p, q).All(double.IsFinite)
                || integrator.Advance(state, pace * (time - (k == 0 ? 0 : burst.Times[k - 1])), default) is not null)
            {
                return BurstResult.Failed("it blew up");
            }

            values[k] = [.. state.Select((value, i) => Printed(value + fast * burst.X[i] * Math.Exp(-time)))];
        }

        return new BurstResult(values);
    }

    private double Printed(double value) =>
        Digits is null ? value : double.Parse(value.ToString($"G{Digits}", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
}
