using System.Globalization;
using EquationFree.Auditing;
using EquationFree.Continuation;

namespace EquationFree.Specs.Core.Auditing;

/// <summary>What the continuation and its audit made of a model whose special points are known.</summary>
/// <param name="Falsehoods">Counts that are wrong and in no doubt, and error bars that miss the truth.</param>
/// <param name="Doubts">What was left undecided, or failed the audit.</param>
/// <param name="Bars">How many error bars were held to the truth.</param>
/// <param name="Bursts">What the branch cost.</param>
internal sealed record Trial(List<string> Falsehoods, List<string> Doubts, int Bars, int Bursts)
{
    /// <summary>Of the models with exact values and nothing to heal, a few have changes of stability too close to take apart.</summary>
    private const double MostAlarms = 0.02;

    /// <param name="model">The model.</param>
    /// <param name="shift">An error to put into the true parameters, as a share of the range, to see that the trial can fail.</param>
    public static Trial Of(KnownModel model, double shift = 0)
    {
        var branch = model.Follow();
        List<double[]> Truth(PointLabel label)
        {
            var truth = model.Truth(label)
                .ConvertAll(exact => (double[])[exact.Parameter + shift * model.RangeWidth, .. exact.Healed, model.Frequency]);

            // The branch runs either way, by the sheet on which it starts.
            return branch.Points[0].Parameters[0] > branch.Points[^1].Parameters[0] ? [.. Enumerable.Reverse(truth)] : truth;
        }

        return Of(branch, model.AuditOptions, branch.Expedition.Problem.Bifurcations, Truth, point =>
            [point.Parameters[0], .. point.Healed, .. new[] { point.Frequency }.OfType<Measurement>()]);
    }

    /// <param name="curve">The curve.</param>
    /// <param name="options">How it is audited.</param>
    /// <param name="kinds">The kinds of point that are counted.</param>
    /// <param name="truth">The true values at each point of a kind.</param>
    /// <param name="values">Those values, as measured.</param>
    public static Trial Of(
        Branch curve, AuditOptions options, IEnumerable<PointLabel> kinds, Func<PointLabel, List<double[]>> truth,
        Func<MeasuredPoint, Measurement[]> values)
    {
        if (curve.Failure is { } failure)
            return new Trial([], [failure.Message], 0, curve.Bursts);

        var audit = curve.Audit(options);
        var (falsehoods, doubts, bars) = (new List<string>(), new List<string>(), 0);
        if (!audit.Passed)
            doubts.Add($"audit: {audit.HealingMove}, {audit.LiftingMove}, {audit.Transversality}, {audit.Dimension}");
        void Cover(string name, Measurement measured, double exact)
        {
            bars++;
            if (double.IsNaN(measured.Error))
                doubts.Add($"{name} has no error bar");
            else if (Math.Abs(measured.Value - exact) > measured.Error)
                falsehoods.Add(Invariant($"{name} is {measured.Value:g12} ± {measured.Error:g2}, and off by {measured.Value - exact:g2}"));
        }

        foreach (var label in kinds)
        {
            var (count, points) = (audit.Count(label), truth(label));
            if (count.Doubt is not null)
                doubts.Add($"{label}: {count.Doubt}");
            else if (count.Value != points.Count)
                falsehoods.Add($"{count.Value} of {label}, and not {points.Count}");
            if (count.Value != points.Count)
                continue;
            foreach (var (number, (found, exact)) in curve.Labelled(label).Zip(points).Index())
            {
                foreach (var (k, (measured, value)) in values(audit.Measure(found)).Zip(exact).Index())
                    Cover($"value {k} of {label.Code()}{number + 1}", measured, value);
            }
        }

        return new Trial(falsehoods, doubts, bars, curve.Bursts);
    }

    /// <summary>Tries so many models, or as many as EQFREE_CASES says, from the seed EQFREE_SEED on. Nothing false may be said.</summary>
    public static void Sweep<T>(Func<int, T> draw, Func<T, Trial> trial, Func<T, bool> isClean, int cases)
    {
        var seeds = Enumerable.Range(Setting("EQFREE_SEED") ?? 0, Setting("EQFREE_CASES") ?? cases);
        var trials = seeds.AsParallel().AsOrdered().Select(seed => (Seed: seed, Model: draw(seed)))
            .Select(each => (each.Seed, each.Model, Trial: trial(each.Model))).ToList();

        var clean = trials.Where(each => isClean(each.Model)).ToList();
        var alarms = clean.Where(each => each.Trial.Doubts.Count > 0).Select(each => $"seed {each.Seed}: {each.Trial.Doubts[0]}").ToList();
        TestContext.Out.WriteLine($"{trials.Count} models, {trials.Sum(each => each.Trial.Bars)} error bars; doubts on {alarms.Count} of "
            + $"{clean.Count} clean ones, and on {trials.Count(each => each.Trial.Doubts.Count > 0) - alarms.Count} of the others.");
        Assert.That(trials.SelectMany(each => each.Trial.Falsehoods.Select(wrong => $"seed {each.Seed}: {wrong}; {each.Model}")), Is.Empty);
        Assert.That(alarms, Has.Count.AtMost(MostAlarms * clean.Count));
    }

    private static int? Setting(string name) =>
        int.TryParse(Environment.GetEnvironmentVariable(name), CultureInfo.InvariantCulture, out var value) ? value : null;
}
