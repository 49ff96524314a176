using EquationFree.Coarse;
using EquationFree.Continuation.Curves;
using EquationFree.Solving;

namespace EquationFree.Continuation.Problems;

/// <summary>A problem whose points are states at rest, whatever else it asks of them.</summary>
internal abstract record RestProblem(ImplicitStepper Stepper, double Delta, int Variables, FreeParameter[] Free)
    : Problem(Stepper, Delta, Variables, Free)
{
    /// <summary>The residual P(t_skip + delta; x) - P(t_skip; x), which is the paper's F times delta, and then the position.</summary>
    protected BatchMap DriftMap(object? reference) => inputs =>
    {
        var model = Stepper.Model with { Reference = reference };
        var bursts = inputs.Select(input => Free.Index()
            .Aggregate(model, (fixedModel, free) => fixedModel.With(free.Item.Name, input[Variables + free.Index]))
            .BurstOf([.. input.Take(Variables)], [Stepper.HealingTime, Stepper.HealingTime + Delta]));
        return model.Run([.. bursts]).Select(results => results.Zip(inputs, (result, input) =>
        {
            var residual = result.Values[1].Zip(result.Values[0], (stepped, healed) => stepped - healed);
            return new Sample(input, residual.Concat(result.Values[0]).Concat(input.Skip(Variables)).ToVector(), result.State);
        }).ToArray());
    };
}
