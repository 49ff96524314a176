using EquationFree.Coarse;
using EquationFree.Solving;

namespace EquationFree.Fitting;

/// <summary>A parameter that a fit varies.</summary>
internal sealed record Dial(string Name, double Lower, double Upper, bool IsLogarithmic);

/// <summary>
/// The positions over which a simulator is fitted: the healed variables, and then the parameters that vary. Offsets between them leave out
/// whole turns of angles, and are in the logarithm of a parameter whose decades matter.
/// </summary>
internal sealed class Space(CoarseModel model, int variables, IReadOnlyList<Dial> dials)
{
    /// <summary>A fit reaches at most this share of a variable's domain or period, and of a parameter's range, to either side.</summary>
    private const double WidestVariable = 0.4, WidestParameter = 0.25;

    /// <summary>The first fit reaches this share of a variable's size, and of the widest that a parameter may have.</summary>
    private const double FirstVariable = 0.25, FirstParameter = 0.5;

    /// <summary>In a finite domain, the first fit reaches between these shares of the widest. It is safer to grow than to shrink.</summary>
    private const double LeastOfDomain = 0.08, MostOfDomain = 0.2;

    private readonly bool[] isLogarithmic = [.. new bool[variables], .. dials.Select(dial => dial.IsLogarithmic)];

    public int Variables => variables;

    public int Size => variables + dials.Count;

    public IReadOnlyList<Dial> Dials => dials;

    public Box Bounds { get; } = model.BoundsOf(variables, dials.Select(dial => (dial.Lower, dial.Upper)));

    public double[] Offset(double[] from, double[] to)
    {
        var offset = new double[to.Length];
        for (var i = 0; i < offset.Length; i++)
            offset[i] = Offset(from, to, i);
        return offset;
    }

    public double Offset(double[] from, double[] to, int i) =>
        isLogarithmic[i] ? Math.Log(to[i] / from[i]) : to[i] - from[i] - (model.Periods is null ? 0 : model.Turns(i, to[i] - from[i]));

    public double[] Moved(double[] from, IEnumerable<double> offset) =>
        [.. offset.Select((change, i) => isLogarithmic[i] ? from[i] * Math.Exp(change) : from[i] + change)];

    /// <summary>The change of a coordinate for a unit of offset, at a position.</summary>
    public double Unit(double[] position, int i) => isLogarithmic[i] ? Math.Abs(position[i]) : 1;

    public double[] Clamp(double[] position) => [.. position.Select((value, i) => Math.Clamp(value, Bounds.Lower[i], Bounds.Upper[i]))];

    /// <summary>The greatest offset that one fit may span. A wider one could smooth over a whole feature of the curve.</summary>
    public double Widest(int i) => i < variables
        ? WidestVariable * (model.Periods?[i] ?? Bounds.Upper[i] - Bounds.Lower[i])
        : WidestParameter * Math.Abs(isLogarithmic[i] ? Math.Log(Bounds.Upper[i] / Bounds.Lower[i]) : Bounds.Upper[i] - Bounds.Lower[i]);

    /// <summary>A guess of the offset that a fit about a position can span. The runs correct it either way.</summary>
    public double FirstWidth(double[] position, int i)
    {
        if (i >= variables)
            return FirstParameter * Widest(i);
        var (size, isBounded) = (model.Scales?[i] ?? Math.Abs(position[i]), double.IsFinite(Widest(i)));
        return isBounded ? Math.Clamp(
            FirstVariable * size, LeastOfDomain * Widest(i), MostOfDomain * Widest(i)) : FirstVariable * (size > 0 ? size : 1);
    }
}
