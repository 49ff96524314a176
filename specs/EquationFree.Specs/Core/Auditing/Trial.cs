using EquationFree.Auditing;
using EquationFree.Continuation;

namespace EquationFree.Specs.Core.Auditing;

/// <summary>What the continuation and its audit made of a <see cref="KnownModel"/>.</summary>
/// <param name="Falsehoods">Counts that are wrong and in no doubt, and error bars that miss the truth.</param>
/// <param name="Doubts">What was left undecided, or failed the audit.</param>
/// <param name="Bars">How many error bars were held to the truth.</param>
/// <param name="Bursts">What the branch cost.</param>
internal sealed record Trial(List<string> Falsehoods, List<string> Doubts, int Bars, int Bursts)
{
    /// <param name="model">The model.</param>
    /// <param name="shift">An error to put into the true parameters, as a share of the range, to see that the trial can fail.</param>
    public static Trial Of(KnownModel model, double shift = 0)
    {
        var branch = model.Follow();
        if (branch.Failure is { } failure)
            return new Trial([], [failure.Message], 0, branch.Bursts);

        var audit = branch.Audit(model.AuditOptions);
        var (falsehoods, doubts, bars) = (new List<string>(), new List<string>(), 0);
        if (!audit.Passed)
            doubts.Add($"audit: {audit.HealingMove}, {audit.LiftingMove}, {audit.Transversality}, {audit.Dimension}");
        void Cover(string name, Measurement measured, double truth)
        {
            bars++;
            if (double.IsNaN(measured.Error))
                doubts.Add($"{name} has no error bar");
            else if (Math.Abs(measured.Value - truth) > measured.Error)
                falsehoods.Add(Invariant($"{name} is {measured.Value:g12} ± {measured.Error:g2}, and off by {measured.Value - truth:g2}"));
        }

        foreach (var label in new[] { PointLabel.Fold, PointLabel.Hopf, PointLabel.BranchPoint, PointLabel.PeriodDoubling })
        {
            var (count, truth) = (audit.Count(label), model.Truth(label));
            if (count.Doubt is not null)
                doubts.Add($"{label}: {count.Doubt}");
            else if (count.Value != truth.Count)
                falsehoods.Add($"{count.Value} of {label}, and not {truth.Count}");
            if (count.Value != truth.Count)
                continue;

            // The branch runs either way, by the sheet on which it starts.
            var found = branch.Labelled(label).Select(audit.Measure).ToList();
            if (branch.Points[0].Parameters[0] > branch.Points[^1].Parameters[0])
                found.Reverse();
            foreach (var (measured, exact) in found.Zip(truth))
            {
                Cover($"{label} p", measured.Parameters[0], exact.Parameter + shift * model.RangeWidth);
                foreach (var (variable, value) in measured.Healed.Zip(exact.Healed))
                    Cover($"{label} x", variable, value);
                if (measured.Frequency is { } frequency)
                    Cover("frequency", frequency, model.Frequency);
            }
        }

        return new Trial(falsehoods, doubts, bars, branch.Bursts);
    }
}
