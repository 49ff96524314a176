namespace EquationFree.Continuation.Cycles;

/// <summary>A stretch of a cycle that one burst covers.</summary>
/// <param name="Lifted">The argument of the lifting.</param>
/// <param name="Duration">How long it lasts, after healing.</param>
/// <param name="Reference">The reference of the lifting.</param>
internal sealed record Segment(Vector Lifted, double Duration, object? Reference)
{
    /// <summary>The times that cut it into equal parts, with both its ends.</summary>
    public double[] Grid(int parts) => [.. Enumerable.Range(0, parts + 1).Select(k => Duration * ((double)k / parts))];
}

/// <summary>A segment that has been run.</summary>
/// <param name="Segment">The segment.</param>
/// <param name="Times">Ascending times after healing, among them zero and the duration.</param>
/// <param name="Values">The state at each.</param>
/// <param name="State">The burst's end state.</param>
internal sealed record Shot(Segment Segment, double[] Times, Vector[] Values, object? State)
{
    public Vector Start => Values[0];

    public Vector End => At(Segment.Duration);

    /// <summary>The index of the nearest of its times.</summary>
    public int IndexOf(double time)
    {
        var found = Array.BinarySearch(Times, time);
        var after = Math.Clamp(found >= 0 ? found : ~found, 1, Times.Length - 1);
        return Times[after] - time < time - Times[after - 1] ? after : after - 1;
    }

    public Vector At(double time) => Values[IndexOf(time)];
}

/// <summary>Neighbours among things that lie on a ring, as segments do.</summary>
internal static class Neighbours
{
    public static T Before<T>(this IReadOnlyList<T> ring, int index) => ring[(index + ring.Count - 1) % ring.Count];

    public static T After<T>(this IReadOnlyList<T> ring, int index) => ring[(index + 1) % ring.Count];
}
