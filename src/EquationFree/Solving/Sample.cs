namespace EquationFree.Solving;

/// <summary>One evaluation of a costly map, with the end state of the burst behind it.</summary>
internal sealed record Sample(Vector Input, Vector Output, object? State = null);

/// <summary>A costly map that is evaluated at several points at once, so that their bursts can run side by side.</summary>
internal delegate Outcome<Sample[]> BatchMap(IReadOnlyList<Vector> inputs);

internal static class BatchMaps
{
    public static Outcome<Sample> At(this BatchMap map, Vector input) => map([input]).Select(samples => samples[0]);
}
