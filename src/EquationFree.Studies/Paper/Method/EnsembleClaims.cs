using EquationFree.Bursts;
using EquationFree.Coarse;
using EquationFree.Simulators.SlowFast;
using EquationFree.Verification.Claims;
using EquationFree.Verification.Figures;
using EquationFree.Verification.Rates;
using EquationFree.Verification.Running;
using MathNet.Numerics.Statistics;

namespace EquationFree.Studies.Paper.Method;

/// <summary>Ensembles of a stochastic system whose mean and variance are known.</summary>
internal static class EnsembleClaims
{
    private const int Repeats = 200;
    private const int Seed = 1;
    private const double Time = 10;

    private static readonly Exhibit Accuracy = new(
        "ensemble-size", "ensembles",
        Invariant($"The error of P(10; 1) from an ensemble of S runs of a slow-fast Ornstein-Uhlenbeck process, over {Repeats} seeds."),
        notebook => Measure(notebook, (process, size) => new Ensemble(process, size)));

    public static IReadOnlyList<Claim> All =>
    [
        Accuracy.Claim("method.ensemble.order", "Section 4.2", "An ensemble of S runs is accurate to 1/sqrt(S).",
            Expectation.Within(-0.5, 0.1), "Each point scatters by 5%, which leaves the exponent uncertain by a few hundredths."),
        Accuracy.Claim("method.ensemble.standard_error", "Section 4.2", "The standard error that it states is the true one.",
            Expectation.Within(1, 0.05), "The quantity is their ratio at the largest S. An error bar needs no more than 5%.").Ours(),
    ];

    /// <summary>With three standard errors, which the square root halves in proportion.</summary>
    public static Quantity RootMeanSquare(double[] values)
    {
        var (root, squares) = (values.RootMeanSquare(), Array.ConvertAll(values, value => value * value));
        return new Quantity(root, 3 * squares.StandardDeviation() / Math.Sqrt(values.Length) / (2 * root));
    }

    public static Chart[] Measure(Notebook notebook, Func<ISimulator, int, ISimulator> ensemble)
    {
        var (process, sizes) = (new OrnsteinUhlenbeck(epsilon: 0.01, sigma: 0.1), Grid.Geometric(2, 2, 7));
        double Exact(double size) => Math.Sqrt(process.Variance(Time) / size);
        var answers = sizes.Select((size, k) =>
        {
            var model = new CoarseModel(ensemble(process, (int)size)) { Cancellation = notebook.Cancellation };
            var seeds = Enumerable.Range(Seed + k * Repeats, Repeats);
            return model.Run([.. seeds.Select(seed => new Burst([1], [Time]) { Seed = seed })]).Value;
        }).ToList();
        var errors = answers.Select(repeats => repeats.Select(answer => answer.Values[0][0] - process.Mean(1, Time)).RootMeanSquare());
        var stated = answers.ConvertAll(repeats => RootMeanSquare([.. repeats.Select(answer => answer.StandardErrors![0][0])]));

        notebook.Setting("ensembles: first seed", Seed);
        notebook.Record("method.ensemble.standard_error",
            new Quantity(stated[^1].Value / Exact(sizes[^1]), stated[^1].Error / Exact(sizes[^1])));
        return
        [
            Chart.LogLog("ensemble size S", "root mean square error")
                .Add("measured", notebook.Rate("method.ensemble.order", RateFit.Of(sizes, errors)))
                .Add("stated standard error", sizes.Zip(stated, (size, error) => (size, error.Value)), Line.None, Marker.Diamond),
        ];
    }
}
