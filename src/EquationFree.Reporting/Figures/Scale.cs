using System.Globalization;
using EquationFree.Verification.Figures;

namespace EquationFree.Reporting.Figures;

/// <summary>A mark on an axis, at a position from 0 to 1; a minor one has no text.</summary>
internal readonly record struct Tick(double Position, string? Text);

/// <summary>An axis fitted to its data. It maps the values shown to 0 … 1, so that drawing never meets a tiny or a huge range.</summary>
internal sealed class Scale
{
    private const double Margin = 0.05;
    private const double Largest = 1e307;

    private readonly bool logarithmic;
    private readonly double lower, upper;

    /// <summary>Fits an axis that is <paramref name="room"/> characters long if horizontal, and otherwise has no lack of room.</summary>
    public Scale(Axis axis, IEnumerable<double> values, double room = double.PositiveInfinity)
    {
        (logarithmic, Label) = (axis.Logarithmic, axis.Label);
        if (axis.Range is var (from, to) && double.IsFinite(Transform(to) - Transform(from)) && Transform(from) < Transform(to))
            (lower, upper) = (Transform(from), Transform(to));
        else
            (lower, upper) = Cover([.. values.Select(Transform).Where(double.IsFinite)]);

        for (var count = 7; count >= 2; count--)
        {
            (Ticks, Label) = logarithmic && upper - lower >= 0.9
                ? (Decades(count), axis.Label)
                : EvenSteps(axis.Label, count);
            var labelled = Ticks.Where(tick => tick.Text is not null).ToList();
            if (labelled.Zip(labelled.Skip(1), (a, b) => (b.Position - a.Position) * room - Length(a, b)).All(gap => gap >= 1.5))
                break;
        }

        static double Length(Tick a, Tick b) => Notation.Runs(a.Text + b.Text).Sum(run => run.Text.Length) / 2.0;
    }

    /// <summary>The axis label, with the offset and the factor that the tick labels leave out.</summary>
    public string Label { get; }

    public IReadOnlyList<Tick> Ticks { get; } = [];

    /// <summary>Where a value lies; NaN if it cannot be shown.</summary>
    public double Position(double value) =>
        double.IsFinite(Transform(value)) ? Math.Clamp((Transform(value) - lower) / (upper - lower), -1e3, 1e3) : double.NaN;

    private double Transform(double value) =>
        logarithmic ? Math.Log10(value) : double.IsFinite(value) ? Math.Clamp(value, -Largest, Largest) : double.NaN;

    private (double, double) Cover(double[] values)
    {
        if (values.Length == 0)
            return (0, 1);
        var (least, greatest) = (values.Min(), values.Max());
        var size = Math.Max(Math.Abs(least), Math.Abs(greatest));
        var margin = least < greatest ? Math.Max(Margin * (greatest - least), 1e-14 * (logarithmic ? size + 1 : size))
            : logarithmic || size == 0 ? 1
            : 0.1 * size;
        margin = Math.Max(margin, 1e-300);
        return (least - margin, greatest + margin);
    }

    private List<Tick> Decades(int count)
    {
        var stride = (int)Math.Ceiling((upper - lower) / (count + 1));
        var plain = lower > -3.3 && upper < 4.3;
        var ticks = new List<Tick>();
        for (var exponent = (int)Math.Floor(lower); exponent <= upper; exponent++)
        {
            for (var digit = 1; digit <= (stride == 1 ? 9 : 1); digit++)
            {
                var labelled = digit == 1 ? exponent % stride == 0 : digit is 2 or 5 && upper - lower < count / 3.0;
                var text = plain ? Fixed(digit * Math.Pow(10, exponent), -exponent)
                    : (digit == 1 ? "" : Invariant($"{digit}×")) + Notation.PowerOfTen(exponent);
                if (labelled || upper - lower < 40)
                    ticks.Add(new Tick((exponent + Math.Log10(digit) - lower) / (upper - lower), labelled ? text : null));
            }
        }

        return ticks.FindAll(IsShown);
    }

    private (List<Tick>, string Label) EvenSteps(string label, int count)
    {
        var (from, to) = logarithmic ? (Math.Pow(10, lower), Math.Pow(10, upper)) : (lower, upper);
        var rough = (to - from) / count;
        if (!double.IsNormal(rough))
            return ([], label);
        var place = (int)Math.Floor(Math.Log10(rough));
        var digit = (rough / Math.Pow(10, place)) switch { <= 1.1 => 1, <= 2.2 => 2, <= 5.5 => 5, _ => 10 };
        if (digit == 10)
            (digit, place) = (1, place + 1);
        var step = digit * Math.Pow(10, place);

        // Digits that all ticks share go into the label once there are too many of them, and so does a large or small power of ten.
        var offset = 0.0;
        if (Magnitude(from, to) - place > 5)
        {
            var unit = Math.Pow(10, place + 2);
            offset = Math.Round((from + to) / 2 / unit) * unit;
            label = $"{label} {(offset < 0 ? '+' : '−')} {Invariant($"{Math.Abs(offset):g15}")}";
        }

        var magnitude = Magnitude(from - offset, to - offset);
        var exponent = magnitude is < -3 or > 4 ? magnitude : 0;
        if (exponent != 0)
            label = $"{(offset != 0 || label.AsSpan().ContainsAny("+−/") ? $"({label})" : label)} / {Notation.PowerOfTen(exponent)}";

        var first = Math.Floor((from - offset) / step);
        var ticks = Enumerable.Range(0, count + 4).Select(i => (first + i) * step)
            .Select(value => new Tick(Position(offset + value), Fixed(value / Math.Pow(10, exponent), exponent - place)));
        return ([.. ticks.Where(IsShown)], label);
    }

    private static bool IsShown(Tick tick) => tick.Position is >= -1e-9 and <= 1 + 1e-9;

    private static int Magnitude(double a, double b) => (int)Math.Floor(Math.Log10(Math.Max(Math.Abs(a), Math.Abs(b))));

    private static string Fixed(double value, int decimals) =>
        value == 0 ? "0" : value.ToString(Invariant($"F{Math.Max(0, decimals)}"), CultureInfo.InvariantCulture).Replace('-', '−');
}
