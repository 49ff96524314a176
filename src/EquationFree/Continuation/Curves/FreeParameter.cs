namespace EquationFree.Continuation.Curves;

/// <summary>A parameter that varies along a curve, and its range.</summary>
internal sealed record FreeParameter(string Name, double Lower, double Upper)
{
    /// <summary>Where decades matter, the scale is this many times the value. A step of 0.08 then changes it by two thirds.</summary>
    private const double ScalePerValue = 8;

    /// <summary>A range whose ends differ by this factor was chosen for its decades.</summary>
    private const double ManyDecades = 1e3;

    /// <summary>Whether the user asked for steps in its logarithm.</summary>
    public bool IsLogarithmic { get; init; }

    /// <summary>For a range that ends at zero: the size down to which the simulator tells decades apart, if it does.</summary>
    public double? FinestSize { get; init; }

    public double Width => Upper - Lower;

    /// <summary>The end that is nearer to zero.</summary>
    public double Near => Math.Abs(Lower) < Math.Abs(Upper) ? Lower : Upper;

    /// <summary>Whether it keeps to one side of zero, over so many decades that each of them counts.</summary>
    public bool SpansDecades => (Lower > 0 || Upper < 0) && (IsLogarithmic || Width >= (ManyDecades - 1) * Math.Abs(Near));

    /// <summary>The size of a significant change at a value.</summary>
    public double ScaleAt(double value)
    {
        if (IsLogarithmic)
            return Math.Abs(value) * Math.Min(ScalePerValue, Math.Abs(Math.Log(Upper / Lower)));
        var finest = SpansDecades ? Math.Abs(Near) : FinestSize ?? Width;
        return Math.Min(Width, ScalePerValue * Math.Max(Math.Abs(value), finest));
    }
}
