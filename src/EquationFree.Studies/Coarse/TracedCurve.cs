using EquationFree.Auditing;
using EquationFree.Continuation;

namespace EquationFree.Studies.Coarse;

/// <summary>A curve of a user's study, followed and audited.</summary>
/// <param name="Name">The name of its table and figure, and the first part of its quantities' names.</param>
/// <param name="Branch">The curve; null if there was nothing to start it from.</param>
/// <param name="Failure">Why it is not whole.</param>
internal sealed record TracedCurve(string Name, Branch? Branch, Failure? Failure)
{
    /// <summary>Null if the curve has no points, or the simulator broke down.</summary>
    public BranchAudit? Audit { get; init; }

    /// <summary>At each point; for a branch that could not be started, at its guess.</summary>
    public IReadOnlyList<Regularity> Regularity { get; init; } = [];

    /// <summary>If its points move in the audit, a healing time under which they were seen not to.</summary>
    public double? Suggested { get; init; }

    /// <summary>Whether its simulator is random.</summary>
    public bool IsRandom { get; init; }

    /// <summary>If its runs ended too soon, a sentence on how many would do.</summary>
    public string? Remedy { get; init; }

    /// <summary>Why no verdict may rest on it, by its own audit or that of the curve on which it starts; null if they may.</summary>
    public string? Doubt { get; init; }

    public IReadOnlyList<CurvePoint> Points => Branch?.Points ?? [];

    public PointCount Count(PointLabel label) => Failure is null && Audit is not null
        ? Audit.Count(label) is var count && count.Doubt is null ? count with { Doubt = Doubt } : count
        : new PointCount(
            Points.Count(point => point.Label == label),
            label.IsBifurcation() || Failure?.Reason == FailureReason.OutOfRuns ? CountDoubts.Incomplete : null);

    /// <summary>A point with its error bars, which are unknown if there was no audit.</summary>
    public MeasuredPoint Measure(CurvePoint point) => Audit?.Measure(point) ?? ErrorBars.Unknown(point);

    /// <summary>One of its special points; or a failure that names those that it has.</summary>
    public Outcome<CurvePoint> Find(Origin origin)
    {
        if (Failure?.Reason == FailureReason.SimulatorFailed)
            return Failure;
        if (Branch?.Labelled(origin.Label).ElementAtOrDefault(origin.Number - 1) is { } point)
            return point;
        var found = Points.Where(each => each.Label != PointLabel.None)
            .Zip(Diagram.Names(Points), (each, name) => $"{name} at {each.Node.Place}");
        return new Failure(
            FailureReason.OutOfBounds,
            Invariant($"'{Name}' has no {origin.Label.Code()}{origin.Number}. ")
            + (Points.Count == 0 ? "It has no points at all" : $"Its points are {string.Join(", ", found)}"));
    }
}
