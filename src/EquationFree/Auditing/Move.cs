namespace EquationFree.Auditing;

/// <summary>How far a point lies from where another setting puts it, as a share of its curve's extent.</summary>
/// <param name="Measured">The distance; NaN if the point was not found again.</param>
/// <param name="Noise">How much of a distance the noise of the two points could explain.</param>
internal readonly record struct Move(double Measured, double Noise)
{
    public static Move Unknown => new(double.NaN, double.NaN);

    /// <summary>A change of stability counts as a move by the whole extent.</summary>
    public static Move OfStability => new(1, 0) { ChangesStability = true };

    public bool ChangesStability { get; private init; }

    /// <summary>What the audit's tolerance is about.</summary>
    public double BeyondNoise => Math.Max(0, Measured - Noise);

    /// <summary>Orders moves by what the noise leaves of them, and then by their size.</summary>
    public (double, double) Severity => (BeyondNoise, Measured);
}
