using EquationFree.Simulators.SlowFast;
using EquationFree.Verification.Claims;

namespace EquationFree.Studies.Paper.Method;

/// <summary>
/// Whether one bound C exp(-K t_skip) serves as epsilon shrinks a thousandfold with epsilon delta fixed. C is read off the short healing
/// times at the largest epsilon, and must then hold for all the others.
/// </summary>
internal sealed class Uniformity
{
    private const double Floor = 1e-12;

    public Uniformity(Recipe recipe, double rate = 0.9, Func<ErrorDecay, ErrorDecay>? alter = null)
    {
        var runs = Grid.Geometric(recipe.Epsilon, 0.1, 4)
            .Select(epsilon => new ErrorDecay(new RandomSystem(recipe with { Epsilon = epsilon })));
        Curves = [.. runs.Select(alter ?? (run => run)).Select(run => (run.System.Recipe.Epsilon, Errors(run)))];
        Rate = rate;
        Constant = Curves[0].Errors.Where(point => point.Time <= 8).Max(point => point.Error * Math.Exp(rate * point.Time));
    }

    public static Expectation Bounded { get; } = Expectation.AtMost(2);

    public IReadOnlyList<(double Epsilon, (double Time, double Error)[] Errors)> Curves { get; }

    /// <summary>K, as a share of K0.</summary>
    public double Rate { get; }

    /// <summary>C.</summary>
    public double Constant { get; }

    /// <summary>The largest ratio of an error to the bound, between the healing times too.</summary>
    public Quantity Excess => Curves
        .Select(curve => new Sampled(curve.Errors.Select(point => (point.Time, Ratio(point.Time, point.Error)))).Greatest())
        .MaxBy(ratio => ratio.Value + ratio.Error);

    public double Bound(double time) => Constant * Math.Exp(-Rate * time);

    private Quantity Ratio(double time, double error) => new(error / Bound(time), Floor / Bound(time));

    private static (double, double)[] Errors(ErrorDecay run) =>
        [.. run.Times.Where(time => time <= 20).Select(time => (time, run.StepError(time)))];
}
