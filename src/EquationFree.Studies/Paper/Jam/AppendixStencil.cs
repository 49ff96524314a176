using EquationFree.Studies.Paper.Direct;
using EquationFree.Verification.Claims;
using EquationFree.Verification.Figures;
using EquationFree.Verification.Running;
using EquationFree.Verification.Tables;
using static EquationFree.Studies.Paper.Strokes;

namespace EquationFree.Studies.Paper.Jam;

/// <summary>The order of the 17-point stencil of appendix C, on a function whose derivatives are known.</summary>
internal static class AppendixStencil
{
    private const string Name = "stencil";

    // The function is exp(A sigma + B v0 + C h), at the origin.
    private const double A = 1.3, B = -0.7, C = 2.1;

    private static readonly double[] Steps = [0.016, 0.008, 0.004, 0.002, 0.001];
    private static readonly (string Name, double Exact)[] Derivatives =
        [("∂σ", A), ("∂v_0", B), ("∂h", C), ("∂σ∂σ", A * A), ("∂v_0∂σ", A * B), ("∂h∂σ", A * C)];

    public static IReadOnlyList<Claim> Claims =>
    [
        new("stencil.order", "All six difference formulas for the fold's Jacobian are of second order.",
            new Experiment("stencil", notebook => Run(notebook, misprinted: false)),
            Expectation.Within(2, 0.05))
        {
            Source = "Appendix C", Figure = Name, Table = Name,
            ToleranceReason = "An order is a whole number. This is the one furthest from 2.",
        },
    ];

    /// <param name="notebook">Where the results go.</param>
    /// <param name="misprinted">Whether to read the misprinted index 11 as 1, which loses the order.</param>
    public static void Run(Notebook notebook, bool misprinted)
    {
        var errors = Derivatives.Select(
            (derivative, i) => Array.ConvertAll(Steps, step => Math.Abs(Apply(step, misprinted)[i] - derivative.Exact))).ToList();
        var orders = errors.Select(error => Quantity.FromRefinement(Math.Log2(error[^2] / error[^1]), Math.Log2(error[^3] / error[^2])))
            .ToList();
        notebook.Record("stencil.order", orders.MaxBy(order => Math.Abs(order.Value - 2)));
        notebook.Record(Name,
            new Table(errors.Zip(Derivatives, (error, derivative) => Column.Of(derivative.Name, error)).Prepend(Column.Of("step", Steps))));
        var law = Guide("second order", Steps.Graph(step => 0.02 * step * step));
        var lines = errors.Zip(Derivatives, (error, derivative) => new Series(derivative.Name, [.. Steps.Zip(error)], Marker: Marker.Dot));
        notebook.Record(new Figure(
            Name,
            "The errors of appendix C's formulas on an exponential, down to the paper's step of 0.001.",
            new Panel(new Axis("step", Logarithmic: true), new Axis("error", Logarithmic: true), [.. lines, law])));
    }

    private static double[] Apply(double step, bool misprinted)
    {
        double F(int sigma, int v0, int h) => misprinted && (sigma, v0, h) == (2, 1, 0) ? 1 : Math.Exp(step * (A * sigma + B * v0 + C * h));

        // One-sided in sigma, which cannot be negative, and centred in the parameters.
        double Forward(Func<int, double> f) => (-3 * f(0) + 4 * f(1) - f(2)) / (2 * step);
        double Centred(Func<int, double> f) => (f(1) - f(-1)) / (2 * step);
        return
        [
            Forward(i => F(i, 0, 0)),
            Centred(j => F(0, j, 0)),
            Centred(k => F(0, 0, k)),
            Forward(outer => Forward(i => F(outer + i, 0, 0))),
            Centred(j => Forward(i => F(i, j, 0))),
            Centred(k => Forward(i => F(i, 0, k))),
        ];
    }
}
