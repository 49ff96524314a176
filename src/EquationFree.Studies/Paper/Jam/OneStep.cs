using EquationFree.Coarse;
using EquationFree.Studies.Paper.Direct;
using EquationFree.Verification.Claims;

namespace EquationFree.Studies.Paper.Jam;

/// <summary>The signed errors of one coarse step from a base point on the slow manifold, by delta and then by healing time.</summary>
/// <param name="Sigma">The base point's sigma.</param>
/// <param name="Good">The explicit step's, with p = 1.</param>
/// <param name="Poor">The explicit step's, with p = 0.8.</param>
/// <param name="Implicit">The implicit step's, with p = 0.8.</param>
/// <param name="FibreTime">The healing time that brings the good lifting onto the base point's fibre.</param>
internal sealed record OneStep(double Sigma, double[][] Good, double[][] Poor, double[][] Implicit, Quantity FibreTime)
{
    /// <summary>The fast transient is over by the first time, and the paper's figures end at the second.</summary>
    public const double Early = 10, Longest = 1000;

    private const double PoorBias = 0.8;

    /// <summary>After these times, what is left of the slowest fast mode is under a hundredth and a thousandth of the slow one.</summary>
    private static readonly double[] Forever = [1e4, 1.5e4];

    public static double[] Deltas { get; } = [1, 10, 100, 1000];

    public static double[] Healing { get; } = [.. Curves.Grid(0, Early - 0.25, 39), Early, .. Curves.Grid(25, Longest, 39)];

    public static OneStep From(JamMethod method, double[] start)
    {
        var (ring, cancellation) = (method.Road.RingAt(JamBranch.StudiedV0), method.Notebook.Cancellation);
        var sigma = ring.Sigma(start);
        CoarseModel Model(double bias) =>
            (method with { Bias = bias }).StepperAt(JamBranch.StudiedV0, start).Model with { Tolerance = 1e-10 };
        double[][] Against(double[] deltas, Func<int, int, double> stepped) =>
        [
            .. ring.Sigmas(start, deltas, method.Simulator.Tolerance, cancellation)
                .Select((exact, d) => Healing.Select((_, k) => stepped(k, d) - exact).ToArray()),
        ];

        // The explicit steps for all healing times lie on one trajectory.
        double[][] Explicit(double bias, double[] deltas)
        {
            double[] times = [.. Healing.SelectMany(time => deltas.Select(delta => time + delta)).Distinct().Order()];
            var values = Model(bias).Run([sigma], times).Value.Values;
            return Against(deltas, (k, d) => values[Array.BinarySearch(times, Healing[k] + deltas[d])][0]);
        }

        var stepped = Healing.SelectInParallel(
            time => new ImplicitStepper(Model(PoorBias), time).Match([sigma], [sigma / PoorBias])
                .Then(matched => Model(PoorBias).Run(matched.X, [.. Deltas.Select(delta => time + delta)])).Value.Values,
            cancellation);

        // On the fibre, and only there, the error vanishes faster than the slow flow contracts.
        var limit = Array.ConvertAll(Explicit(1, Forever), SignChange);
        return new OneStep(
            sigma, Explicit(1, Deltas), Explicit(PoorBias, Deltas), Against(Deltas, (k, d) => stepped[k][d][0]),
            Quantity.FromRefinement(limit[1], limit[0]));
    }

    /// <summary>The first healing time after the fast transient at which an error changes its sign; NaN if there is none.</summary>
    public static double SignChange(double[] signed) => Enumerable.Range(1, Healing.Length - 1)
        .Where(k => Healing[k - 1] >= Early && signed[k - 1] * signed[k] < 0)
        .Select(k => double.Lerp(Healing[k - 1], Healing[k], signed[k - 1] / (signed[k - 1] - signed[k])))
        .FirstOrDefault(double.NaN);

    /// <summary>An error after the fast transient, as a function of the healing time.</summary>
    public static Sampled Late(double[] signed) => new(Healing.Zip(signed).Where(point => point.First >= Early));

    public override string ToString() => Invariant($"the base point sigma = {Sigma:f3}");
}
