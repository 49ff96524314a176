using EquationFree.Auditing;
using EquationFree.Continuation;

namespace EquationFree.Specs.Known;

/// <summary>How the verdicts on a model's true special points would come out.</summary>
internal enum Standing
{
    /// <summary>Every count and every error bar is right, and no doubt is raised.</summary>
    Right,

    /// <summary>Something is left open, with its reason.</summary>
    Inconclusive,

    /// <summary>A count is wrong or an error bar misses, with no doubt raised.</summary>
    WronglyConfirmed,

    /// <summary>Everything is right, the settings are sound, and yet the audit or the checker fails it.</summary>
    WronglyFailed,
}

/// <summary>What the continuation and its audit made of a model whose special points are known.</summary>
/// <param name="Falsehoods">Counts that are wrong and in no doubt, and error bars that miss the truth.</param>
/// <param name="Doubts">What was left undecided, or failed the audit.</param>
/// <param name="Bars">How many error bars were held to the truth.</param>
/// <param name="Bursts">What the branch cost.</param>
internal sealed record Trial(List<string> Falsehoods, List<string> Doubts, int Bars, int Bursts)
{
    /// <summary>Whether every number of points is the true one, in doubt or not, and every error bar covers the truth.</summary>
    public bool IsAllTrue { get; private init; }

    /// <summary>Whether no verdict would rest on the curve.</summary>
    public bool IsDistrusted { get; private init; }

    /// <summary>Whether the audit saw a point move too far.</summary>
    public bool Moves { get; private init; }

    /// <summary>The checker's first objection.</summary>
    public string? Objection { get; private init; }

    /// <param name="isSound">Whether the model's healing time and variables are beyond reproach.</param>
    public Standing Standing(bool isSound) =>
        Falsehoods.Count > 0 && !IsDistrusted ? Known.Standing.WronglyConfirmed
        : IsAllTrue && isSound && (Moves || Objection is not null) ? Known.Standing.WronglyFailed
        : Doubts.Count > 0 || IsDistrusted ? Known.Standing.Inconclusive
        : Known.Standing.Right;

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
        var (falsehoods, doubts, bars, isAllTrue) = (new List<string>(), new List<string>(), 0, true);
        if (!audit.Passed)
            doubts.Add(audit.Doubt ?? $"audit: {audit.HealingMove}, {audit.LiftingMove}, {audit.Transversality}, {audit.Dimension}");
        void Cover(string name, Measurement measured, double exact)
        {
            bars++;
            isAllTrue &= Math.Abs(measured.Value - exact) <= measured.Error;
            if (double.IsNaN(measured.Error))
                doubts.Add($"{name} has no error bar");
            else if (Math.Abs(measured.Value - exact) > measured.Error)
                falsehoods.Add(Invariant($"{name} is {measured.Value:g12} ± {measured.Error:g2}, and off by {measured.Value - exact:g2}"));
        }

        foreach (var label in kinds)
        {
            var (count, points) = (audit.Count(label), truth(label));
            isAllTrue &= count.Value == points.Count;
            if (count.Doubt is not null)
                doubts.Add($"{label}: {count.Doubt}");
            else if (count.Value != points.Count)
                falsehoods.Add($"{count.Value} of {label}, and not {points.Count}");
            if (count.Value != points.Count)
                continue;
            foreach (var (number, (found, exact)) in curve.Labelled(label).Zip(points).Index())
            {
                var isNamed = CountDoubts.AboutNumber(curve, curve.Points.ToList().IndexOf(found)) is null;
                foreach (var (k, (measured, value)) in values(audit.Measure(found)).Zip(exact).Index())
                    Cover($"value {k} of {label.Code()}{number + 1}", isNamed ? measured : measured with { Error = double.NaN }, value);
            }
        }

        return new Trial(falsehoods, doubts, bars, curve.Bursts)
        {
            IsAllTrue = isAllTrue,
            IsDistrusted = audit.Doubt is not null,
            Moves = audit.Moves,
            Objection = audit.Objections is [var first, ..] ? first : null,
        };
    }
}
