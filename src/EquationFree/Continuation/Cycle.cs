using EquationFree.Continuation.Curves;
using EquationFree.Continuation.Cycles;

namespace EquationFree.Continuation;

/// <summary>A periodic orbit, in healed variables.</summary>
public sealed class Cycle
{
    private readonly Node node;
    private readonly Orbit orbit;

    internal Cycle(Node node, Orbit orbit) => (this.node, this.orbit) = (node, orbit);

    /// <summary>Its least period.</summary>
    public double Period => node.Position[node.Problem.Variables];

    /// <summary>The least value of each variable. For an angle that goes round it is zero.</summary>
    public IReadOnlyList<double> Minima => [.. node.Position.Take(Dimension)];

    /// <summary>The greatest value of each variable. For an angle that goes round it is a whole turn.</summary>
    public IReadOnlyList<double> Maxima => [.. node.Position.Skip(Dimension).Take(Dimension)];

    /// <summary>The Floquet multiplier along the cycle. It would be 1 if all were exact, so it shows how accurate the others are.</summary>
    public double TrivialMultiplier => orbit.Floquet.Trivial;

    /// <summary>
    /// States over one period, more of them where it moves fast. At an end that is extrapolated, they are those of the last cycle before.
    /// </summary>
    public IReadOnlyList<(double Time, IReadOnlyList<double> State)> Path =>
        [.. orbit.Waveform.Path.Select(sample => (sample.Time, (IReadOnlyList<double>)[.. sample.State]))];

    internal Orbit Orbit => orbit;

    private int Dimension => orbit.Shooting.Cycles.Dimension;
}
