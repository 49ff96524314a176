using EquationFree.Coarse;
using EquationFree.Solving;

namespace EquationFree.Continuation.Curves;

/// <summary>A parameter that varies along a curve, and its range.</summary>
internal sealed record FreeParameter(string Name, double Lower, double Upper)
{
    public double Width => Upper - Lower;
}

/// <summary>
/// What is followed: the equations of a curve, and the special points that it can have. The input of the equations is the lifted state
/// followed by the free parameters. Their output is the residual, which is zero on the curve, followed by the position: the healed state
/// and the parameters. Lengths and directions are measured in the position, so they do not change with the lifting or its reference.
/// </summary>
internal abstract record Problem(ImplicitStepper Stepper, double Delta, int Variables, FreeParameter[] Free)
{
    /// <summary>The length of the input, and of the position.</summary>
    public int Size => Variables + Free.Length;

    /// <summary>The length of the residual.</summary>
    public int Conditions => Size - 1;

    /// <summary>The coordinate of the parameter along which the curve is followed.</summary>
    public int Parameter => Size - 1;

    /// <summary>Where the simulator may be asked.</summary>
    public Box Bounds => new(
        [.. Enumerable.Repeat(double.NegativeInfinity, Variables), .. Free.Select(range => range.Lower)],
        [.. Enumerable.Repeat(double.PositiveInfinity, Variables), .. Free.Select(range => range.Upper)]);

    /// <summary>Whether its points are stable or unstable, by their multipliers.</summary>
    public abstract bool HasStability { get; }

    /// <summary>The kinds of bifurcation that it looks for.</summary>
    public abstract IReadOnlyList<PointLabel> Bifurcations { get; }

    /// <summary>The equations, for bursts whose lifting leans on a reference.</summary>
    public abstract BatchMap Map(object? reference);

    /// <summary>The test function that changes sign on an arc; null if none does; or a failure that asks for a shorter arc.</summary>
    public abstract Outcome<TestFunction?> ChangeOn(Arc arc);

    /// <summary>The same problem with longer steps in any difference quotient that its equations hold; null if they hold none.</summary>
    public virtual Problem? WithWiderQuotients(double factor) => null;

    public Vector PositionOf(Vector output) => output.SubVector(Conditions, Size);
}
