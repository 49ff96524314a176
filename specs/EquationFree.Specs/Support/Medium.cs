using System.Globalization;
using EquationFree.Bursts;
using EquationFree.Coarse;
using EquationFree.Continuation;

namespace EquationFree.Specs.Support;

/// <summary>
/// Species that react and diffuse on (0, 1), by Euler steps that are implicit in the diffusion. Its equilibria, folds and branch points are
/// exactly those of the difference equations. The reaction takes the species at a point, the place, and the parameters p and q.
/// </summary>
internal sealed record Medium(int Points, double[] Diffusion, Func<double[], double, double, double, double[]> Reaction) : ISimulator
{
    public enum Boundary
    {
        Zero,
        NoFlux,
        Ring,
    }

    public Boundary Ends { get; init; }

    public double Step { get; init; } = 0.005;

    /// <summary>What the lifting does to a state, given its name.</summary>
    public Func<double[], string, double[]> Lifting { get; init; } = (x, _) => x;

    /// <summary>The digits that it prints; null for all.</summary>
    public int? Digits { get; init; }

    public double Spacing => 1.0 / (Ends == Boundary.Zero ? Points + 1 : Points);

    public static Medium Bratu(int points) => Of(points, 1, (u, p, q) => p * Math.Exp(u / (1 + q * u)));

    public static Medium Of(int points, double diffusion, Func<double, double, double, double> reaction) =>
        new(points, [diffusion], (u, _, p, q) => [reaction(u[0], p, q)]);

    /// <summary>The rate at which diffusion of strength 1 damps so many half-waves.</summary>
    public double Damping(int halfWaves) => Math.Pow(2 / Spacing * Math.Sin(Math.PI * halfWaves * Spacing / 2), 2);

    public double[] Flat(params double[] levels) => [.. levels.SelectMany(level => Enumerable.Repeat(level, Points))];

    public CoarseModel Model(double p, double q = 0) =>
        new CoarseModel(this) { FieldSizes = [.. Diffusion.Select(_ => Points)] }.With("p", p).With("q", q);

    public Branch Continue(
        double[] start, double p, (double Lower, double Upper) range, double delta, double healingTime = 0, double? limit = null,
        Func<CoarseModel, CoarseModel>? model = null, bool? usesSubspaces = null) =>
        new ImplicitStepper((model ?? (same => same))(Model(p)), healingTime).Continue(
            start, delta, new ParameterRange("p", range.Lower, range.Upper), Within(limit) with { UsesSubspaces = usesSubspaces });

    public ContinuationOptions Within(double? limit) =>
        new() { Limits = limit is { } most ? [.. Enumerable.Repeat((-most, most), Points * Diffusion.Length)] : null };

    public IReadOnlyList<BurstResult> Run(IReadOnlyList<Burst> bursts, CancellationToken cancellation = default) => [.. bursts.Select(Run)];

    private BurstResult Run(Burst burst)
    {
        var (state, now) = (Lifting([.. burst.X], burst.Lifting), 0.0);
        return new BurstResult([.. burst.Times.Select(time =>
        {
            var steps = (int)Math.Ceiling((time - now) / Step - 1e-9);
            for (var k = 0; k < steps; k++)
                state = Advance(state, (time - now) / steps, burst.Parameters["p"], burst.Parameters["q"]);
            now = time;
            return Array.ConvertAll(state, Printed);
        })]);
    }

    private double Printed(double value) => Digits is { } digits
        ? double.Parse(value.ToString($"G{digits}", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture)
        : value;

    private double[] Advance(double[] state, double dt, double p, double q)
    {
        var (next, here) = (new double[state.Length], new double[Diffusion.Length]);
        for (var i = 0; i < Points; i++)
        {
            for (var s = 0; s < here.Length; s++)
                here[s] = state[s * Points + i];
            var rates = Reaction(here, (i + (Ends == Boundary.Zero ? 1 : 0.5)) * Spacing, p, q);
            for (var s = 0; s < here.Length; s++)
                next[s * Points + i] = here[s] + dt * rates[s];
        }

        for (var s = 0; s < here.Length; s++)
            Diffuse(next.AsSpan(s * Points, Points), dt * Diffusion[s] / (Spacing * Spacing));
        return next;
    }

    // On a ring, the parts that are even and odd about the ends have no flux there and a change of sign.
    private void Diffuse(Span<double> u, double c)
    {
        if (Ends != Boundary.Ring)
        {
            Solve(u, c, mirror: Ends == Boundary.NoFlux ? 1 : 0);
            return;
        }

        var (even, odd) = (new double[Points], new double[Points]);
        for (var i = 0; i < Points; i++)
            (even[i], odd[i]) = ((u[i] + u[^(i + 1)]) / 2, (u[i] - u[^(i + 1)]) / 2);
        Solve(even, c, mirror: 1);
        Solve(odd, c, mirror: -1);
        for (var i = 0; i < Points; i++)
            u[i] = even[i] + odd[i];
    }

    // The tridiagonal system, in which the point beyond each end is that end's value times the mirror.
    private static void Solve(Span<double> u, double c, double mirror)
    {
        var ratios = new double[u.Length];
        for (var i = 0; i < u.Length; i++)
        {
            var pivot = 1 + 2 * c - c * ((i == 0 ? mirror : ratios[i - 1]) + (i == u.Length - 1 ? mirror : 0));
            (ratios[i], u[i]) = (c / pivot, (u[i] + (i == 0 ? 0 : c * u[i - 1])) / pivot);
        }

        for (var i = u.Length - 2; i >= 0; i--)
            u[i] += ratios[i] * u[i + 1];
    }
}
