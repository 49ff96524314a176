using System.Text.RegularExpressions;
using EquationFree.Auditing;
using EquationFree.Bursts;
using EquationFree.Coarse;
using EquationFree.Continuation;
using EquationFree.Integration;

namespace EquationFree.Specs.Docs;

/// <summary>The examples of docs/library.md, word for word.</summary>
[Parallelizable]
public class LibrarySpecs
{
    [Test]
    public void Each_example_on_the_page_stands_in_this_file()
    {
        static string Squeezed(string text) => Regex.Replace(text, @"\s+", " ").Trim();
        var source = Squeezed(File.ReadAllText(Repository.PathOf("specs/EquationFree.Specs/Docs/LibrarySpecs.cs")));
        var page = File.ReadAllText(Repository.PathOf("docs/library.md")).ReplaceLineEndings("\n");

        var paragraphs = Regex.Matches(page, "```csharp(.*?)```", RegexOptions.Singleline)
            .SelectMany(block => block.Groups[1].Value.Split("\n\n")).Select(Squeezed).ToList();

        Assert.That(paragraphs, Is.Not.Empty);
        Assert.That(paragraphs.Where(paragraph => !source.Contains(paragraph, StringComparison.Ordinal)), Is.Empty);
    }

    [Test]
    public void A_hopf_point_leads_to_its_curve_and_to_cycles()
    {
        var oscillator = new OdeSimulator(
            rate: (u, parameters) => [u[1], (parameters["p"] - u[0] * u[0]) * u[1] - parameters["q"] * u[0]],
            lift: x => x,
            restrict: u => u);
        var atRest = new ImplicitStepper(new CoarseModel(oscillator).With("p", -1).With("q", 1), HealingTime: 0)
            .Continue(start: [0, 0], delta: 0.5, new ParameterRange("p", -1, 1));
        var hopf = atRest.Labelled(PointLabel.Hopf)[0];

        var onset = hopf.ContinueHopf(new ParameterRange("q", 1, 4));
        var cycles = hopf.SwitchToCycles();
        var period = cycles.Audit().Measure(cycles.Points[^1]).Cycle.Period;

        // The frequency is the root of q, and at p = 1 this is the oscillator of Van der Pol.
        Assert.That(onset.Points[^1].Frequency, Is.EqualTo(2).Within(1e-5));
        period.Covers(6.6632868593, widest: 1e-4);
    }

    [Test]
    public void Three_lambdas_give_a_branch_steps_trajectories_and_diagnostics()
    {
        var simulator = new OdeSimulator(
            rate: (u, parameters) => [0.02 * (parameters["p"] + u[1] - u[0] * u[0] * u[0]), u[0] - u[1]],
            lift: x => [x[0], 0],
            restrict: u => [u[0]]);
        var model = new CoarseModel(simulator).With("p", 0);
        var stepper = new ImplicitStepper(model, HealingTime: 20);

        var branch = stepper.Continue(start: [1], delta: 5, new ParameterRange("p", -0.8, 0.8));

        foreach (var point in branch.Points)
            Console.WriteLine($"{point.Parameters[0],8:f4} {point.Healed[0],8:f4} {point.IsStable,6} {point.Label.Code()}");

        var audit = branch.Audit(new AuditOptions { Tolerance = 1e-3 });
        var fold = audit.Measure(branch.Labelled(PointLabel.Fold)[0]).Parameters[0];
        var hopfPoints = audit.Count(PointLabel.Hopf);
        Console.WriteLine($"passed: {audit.Passed}; fold at {fold.Value} ± {fold.Error}; Hopf points: {hopfPoints}");

        // The equilibria solve p + x - x^3 = 0, and are stable where 3 x^2 > 1.
        var exact = 2 / Math.Sqrt(27);
        Assert.That((audit.Passed, hopfPoints), Is.EqualTo((true, new PointCount(0, null))));
        Assert.That(fold.Error, Is.InRange(Math.Abs(fold.Value - exact), 1e-5));
        Assert.That(branch.Failure, Is.Null);
        Assert.That(
            branch.Labelled(PointLabel.Fold).Select(point => point.Parameters[0]), Is.EqualTo(new[] { exact, -exact }).Within(1e-5));
        foreach (var point in branch.Points.Where(point => point.Label != PointLabel.Fold))
        {
            var x = point.Healed[0];
            Assert.That(point.Parameters[0], Is.EqualTo(x * x * x - x).Within(1e-5));
            Assert.That(point.IsStable, Is.EqualTo(3 * x * x > 1));
        }

        var start = stepper.Match(healed: [0.5], guess: [0.5]).Value;
        var later = stepper.Step(start.X, delta: 50, pieces: 5).Value;
        var slope = stepper.Derivatives(start.X, delta: 5).Value.First[0][0];

        var saddle = stepper.Equilibrium(guess: [0.1], delta: 5);
        if (saddle.Failed)
            Console.WriteLine(saddle.Failure.Message);

        Assert.That(later.Healed, Is.EqualTo(model.Run(start.X, 70).Value.Values[0]).Within(1e-7));
        Assert.That(slope, Is.InRange(1, 1.1));
        Assert.That(saddle.Value.Healed[0], Is.Zero.Within(1e-7));
        Assert.That(saddle.Value.IsStable, Is.False);

        var integrator = new ProjectiveIntegrator(stepper, Delta: 5);
        var forward = integrator.Adaptive(start: [0.5], duration: 50, tolerance: 1e-6);
        var backward = integrator.Euler(start: [0.5], duration: -1000, step: 25);

        Assert.That(forward.Points[^1].Healed, Is.EqualTo(later.Healed).Within(1e-5));
        Assert.That(backward.Points[^1].Healed[0], Is.Zero.Within(1e-7));

        var conditioning = stepper.ConditioningAt([0.5]).Value;
        var scan = model.SuggestHealingTime(healed: [0.5], delta: 5, healingTimes: [2, 4, 8, 16, 32], tolerance: 1e-4).Value;

        Assert.That(conditioning.IsNearlySingular(), Is.False);
        Assert.That(scan.Suggested.HealingTime, Is.EqualTo(8));
    }

    [Test]
    public void An_ensemble_of_ones_own_simulator_has_standard_errors()
    {
        var ensemble = new CoarseModel(new Ensemble(new NoisyDecay(), size: 100)) { Seed = 7 };
        var burst = ensemble.Run([1], 10).Value;
        var step = Estimate.OverSeeds(ensemble, repeats: 20, seeded =>
            new ImplicitStepper(seeded, HealingTime: 10).Step([1], delta: 5).Select(state => state.Healed)).Value;

        // The mean of exp(-rate t) over rates from 0 to 0.02.
        static double Mean(double time) => (1 - Math.Exp(-0.02 * time)) / (0.02 * time);
        Assert.That(burst.Values[0][0], Is.EqualTo(Mean(10)).Within(3 * burst.StandardErrors[0][0]));
        Assert.That(step.Values[0], Is.EqualTo(Mean(15)).Within(3 * step.StandardErrors[0]));
    }
}

internal sealed class NoisyDecay : Simulator
{
    public override BurstResult Run(Burst burst, CancellationToken cancellation = default)
    {
        var rate = 0.02 * new Random(burst.Seed).NextDouble();
        return new BurstResult([.. burst.Times.Select(time => new[] { burst.X[0] * Math.Exp(-rate * time) })]);
    }
}
