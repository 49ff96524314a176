using EquationFree.Bursts;
using EquationFree.Coarse;
using EquationFree.Continuation.Curves;
using EquationFree.Continuation.Fits;
using EquationFree.Continuation.Problems;
using EquationFree.Continuation.Starting;
using EquationFree.Fitting;
using EquationFree.Solving;

namespace EquationFree.Continuation;

/// <summary>Follows equilibria in one parameter, and their folds in two.</summary>
public static class Continuations
{
    /// <summary>Follows the equilibria of the stepper in both directions, unstable ones included, and locates their bifurcations.</summary>
    /// <param name="stepper">The coarse stepper. Its model's value of the parameter is where the branch starts.</param>
    /// <param name="start">A guess of the healed state there.</param>
    /// <param name="delta">The time over which a state must not move to count as an equilibrium.</param>
    /// <param name="parameter">The parameter to vary.</param>
    /// <param name="options">Limits, steps and tolerances; the defaults adapt to the simulator.</param>
    public static Branch Continue(
        this ImplicitStepper stepper, double[] start, double delta, ParameterRange parameter, ContinuationOptions? options = null)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(delta);
        options ??= new ContinuationOptions();
        var guess = start.Append(ValueOf(stepper, parameter)).ToVector();
        CheckModel(stepper, delta, start.Length);
        var equilibria = new EquilibriumProblem(stepper, delta, start.Length, [Free(parameter)]);
        Outcome<Node> StartAt(Vector position, Problem problem, Box limits) =>
            Start.Equilibrium((EquilibriumProblem)problem, position, limits, options.Tolerances);
        var expedition = new Expedition(equilibria, options, (problem, limits) => StartAt(guess, problem, limits));
        if (!IsRandom(stepper, start, delta, options))
            return Cheaper.Follow(expedition);
        return equilibria.Layout.HasFields
            ? throw new ArgumentException("Fields of a random simulator cannot be followed.")
            : RandomCurve.Follow(expedition, guess, StartAt);
    }

    /// <summary>Follows a fold of a branch in both directions as a second parameter varies too, and locates cusps.</summary>
    /// <param name="fold">A point labelled <see cref="PointLabel.Fold"/>. Its own parameter keeps the range that its branch had.</param>
    /// <param name="parameter">The second parameter.</param>
    /// <param name="options">Limits, steps and tolerances; the defaults adapt to the simulator.</param>
    public static Branch ContinueFold(this CurvePoint fold, ParameterRange parameter, ContinuationOptions? options = null)
    {
        var (node, branch) = (fold.Node, fold.Node.Problem);
        if (fold.Label != PointLabel.Fold || branch is not EquilibriumProblem equilibria || parameter.Name == branch.Free[0].Name)
            throw new ArgumentException("A curve of folds starts at a fold of equilibria, and needs a parameter other than its branch's.");
        options ??= new ContinuationOptions();
        var value = ValueOf(branch.Stepper, parameter);

        var steps = node.Metric.Scales * (options.DifferenceStep ?? Math.Max(CriticalProblem.LeastStep, node.Lineariser.Span));
        var folds = new FoldProblem(branch.Stepper, branch.Delta, branch.Variables, [branch.Free[0], Free(parameter)], steps)
        {
            Conservation = equilibria.Conservation,
        };
        var expedition =
            new Expedition(folds, options, (problem, _) => Start.Extending(node, problem, [.. node.Input, value], options.Tolerances));
        return node.Linearisation is Response
            ? RandomCurve.Follow(expedition, node.Position.Append(value).ToVector(), (_, problem, _) =>
                Start.Extending(node, problem, [.. node.Position, value], options.Tolerances))
            : expedition.Run();
    }

    private static bool IsRandom(ImplicitStepper stepper, double[] start, double delta, ContinuationOptions options)
    {
        if (options.Accuracy is <= 0 or > 1 or double.NaN || options.MaxRuns is < 1 or > Effort.MostRuns)
            throw new ArgumentException($"The accuracy must be a share above 0, and the runs between 1 and {Effort.MostRuns}.");
        var isExpected = stepper.Model.Simulator is Ensemble || options.Accuracy is not null || options.MaxRuns is not null;
        return options.IsRandom ?? Chance.Matters(stepper, start, delta, isExpected);
    }

    internal static FreeParameter Free(ParameterRange range) =>
        new(range.Name, range.Lower, range.Upper) { IsLogarithmic = range.IsLogarithmic };

    internal static double ValueOf(ImplicitStepper stepper, ParameterRange range)
    {
        if (!(range.Lower < range.Upper) || !double.IsFinite(range.Upper - range.Lower))
            throw new ArgumentException($"The range of '{range.Name}' must be finite and not empty.");
        if (range.IsLogarithmic && range.Lower <= 0)
            throw new ArgumentException($"The range of '{range.Name}' must lie above zero, to have a logarithm.");
        return stepper.Model.Parameters.TryGetValue(range.Name, out var value) && value >= range.Lower && value <= range.Upper
            ? value
            : throw new ArgumentException($"The model must give '{range.Name}' a value within its range, at which to start.");
    }

    internal static void CheckModel(ImplicitStepper stepper, double delta, int variables)
    {
        var model = stepper.Model;
        if ((model.Domain?.Count ?? variables) != variables || (model.Periods?.Count ?? variables) != variables)
            throw new ArgumentException($"The model's domain and periods must have an entry for each of the {variables} variables.");
        if (model.FieldSizes is { } sizes && (sizes.Any(size => size < 1) || sizes.Sum() != variables))
            throw new ArgumentException($"The sizes of the model's fields must be positive, and add up to the {variables} variables.");
        if (model.TimeStep is > 0 and var step && !(Clock.IsMultiple(stepper.HealingTime, step) && Clock.IsMultiple(delta, step)))
            throw new ArgumentException("The healing time and delta must be multiples of the model's time step.");
    }
}
