using EquationFree.Auditing;
using EquationFree.Bursts;
using EquationFree.Coarse;
using EquationFree.Verification.Claims;
using EquationFree.Verification.Running;
using EquationFree.Verification.Tables;

namespace EquationFree.Studies.Coarse;

/// <summary>A projective trajectory of an exact simulator, with an error bar on its end.</summary>
internal sealed class TrajectoryRun(CoarseSetup setup, TrajectoryPlan plan, Notebook notebook)
{
    private const int LeastSteps = 12;

    private double Tolerance => plan.Tolerance ?? 1e-6;

    public Table Record()
    {
        var stepper = setup.Calibrated(setup.Stepper(plan.Start, notebook.Cancellation), plan.Start);
        var (points, failure) = Integrate(stepper);
        var table = new TrajectoryRecord(setup, plan, notebook).Write([.. points.Select(point => (point.Time, point.Healed))]);
        Completeness.Record(notebook, plan.Name, failure);
        if (failure is null)
            RecordEnd(stepper, points[0], points[^1].Healed);
        return table;
    }

    private Trajectory Integrate(ImplicitStepper stepper)
    {
        var integrator = new ProjectiveIntegrator(stepper, setup.Delta);
        return plan.Step is { } step
            ? integrator.Euler(plan.Start, plan.Duration, step)
            : integrator.Adaptive(plan.Start, plan.Duration, Tolerance, Math.Abs(plan.Duration) / LeastSteps);
    }

    // One run that refines the healing time, delta and the steps at once.
    private Trajectory Refined(ImplicitStepper stepper) =>
        new ProjectiveIntegrator(stepper with { HealingTime = Clock.Longer(setup.HealingTime, setup.Delta) }, setup.Delta / 2)
            .Adaptive(plan.Start, plan.Duration, Tolerance / 10, Math.Abs(plan.Duration) / (2 * LeastSteps));

    // Nothing heals for long to a rough field. So this run sets out from the same lifted state, and joins in when that has healed longer.
    // What the first match missed of the start is carried along by two plain bursts.
    private Trajectory RefinedFields(ImplicitStepper stepper, double[] lifted)
    {
        var lead = new Clock(stepper, setup.Delta).RoundUp(Math.Min(Math.Max(setup.HealingTime, setup.Delta), plan.Duration / 2));
        var (model, longer) = (stepper.Model, stepper with { HealingTime = setup.HealingTime + lead });
        try
        {
            var start = model.Run(lifted, setup.HealingTime, longer.HealingTime).Then(own => model.Run(plan.Start, lead).Then(wanted =>
                model.Run(Admitted(own.Values[0]), lead).Select(reached =>
                    own.Values[1].Select((value, i) => value + wanted.Values[0][i] - reached.Values[0][i]).ToArray())));
            return start.Failed
                ? new Trajectory([], start.Failure)
                : new ProjectiveIntegrator(longer, setup.Delta) { Guess = lifted }
                    .Adaptive(start.Value, Math.Max(0, plan.Duration - lead), Tolerance / 10);
        }
        catch (SimulatorException error)
        {
            return new Trajectory([], new Failure(FailureReason.SimulatorFailed, error.Message));
        }
    }

    private double[] Admitted(double[] state) =>
        setup.Domain is { } domain ? [.. state.Select((value, i) => Math.Clamp(value, domain[i].Lower, domain[i].Upper))] : state;

    // The error is judged by a refined run, and by the other liftings.
    private void RecordEnd(ImplicitStepper stepper, TrajectoryPoint first, double[] end)
    {
        var refined = setup.Variables.HasFields ? RefinedFields(stepper, Admitted(first.X)) : Refined(stepper);
        Trajectory[] Under(IEnumerable<CoarseModel> models) =>
            models.ToList().SelectInParallel(model => Integrate(stepper with { Model = model }), notebook.Cancellation);
        var liftings = Under(setup.Liftings.Skip(1).Select(lifting => stepper.Model with { Lifting = lifting }));
        var failure = liftings.Append(refined).Select(run => run.Failure).FirstOrDefault(cause => cause is not null);
        if (failure?.Reason == FailureReason.SimulatorFailed)
            notebook.Fail(failure.Message);

        Measurement Measure(double value, int i)
        {
            double Shift(Trajectory run) => run.Failure is null ? run.Points[^1].Healed[i] - value : double.NaN;
            var method = liftings.Select(run => Math.Abs(Shift(run))).Aggregate(2 * Math.Abs(Shift(refined)), Math.Max);
            return new Measurement(value, method + Math.Max(Tolerance, 10 * stepper.Model.Noise) * stepper.Model.Scales![i]);
        }

        var measured = end.Select(Measure).ToList();
        foreach (var (column, (value, error)) in setup.Variables.All
            .SelectMany(variable => variable.Columns.Select((column, k) => (column, variable.Measure(k, measured)))))
        {
            notebook.Record($"{plan.Name}.end.{column}", new Quantity(value, error));
            if (failure is not null)
                notebook.Remark($"{plan.Name}.end.{column}", $"Its error is unknown, since a run for comparison gave up: {failure.Message}.");
        }
    }
}
