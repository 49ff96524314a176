using System.Globalization;
using System.Text.RegularExpressions;
using EquationFree.Studies.Toml;
using EquationFree.Verification.Running;

namespace EquationFree.Studies.Sections;

/// <summary>A branch, fold curve, trajectory or table, as claims see it.</summary>
/// <param name="Name">The first part of its quantities' names, and the name of its table.</param>
/// <param name="Experiment">The experiment that measures them.</param>
/// <param name="Accept">
/// Takes a claim's quantity and the part of it after the name. Throws unless that is valid, and returns the name of its figure, if any.
/// </param>
internal sealed partial record Subject(string Name, Experiment Experiment, Func<Entry, string, string?> Accept)
{
    /// <summary>The periods of those of its columns that are angles.</summary>
    public IReadOnlyDictionary<string, double> Periods { get; init; } = new Dictionary<string, double>();

    /// <summary>A curve, whose quantities are LABELk.COLUMN and LABEL.count.</summary>
    public static Subject Curve(string name, Experiment experiment, IEnumerable<(string Label, string[] Columns)> points) =>
        Listed(name, experiment, given =>
        {
            var k = Ordinal(PointNumber().Match(given));
            return points.SelectMany(point =>
                point.Columns.Select(column => Invariant($"{point.Label}{k}.{column}")).Append($"{point.Label}.count"));
        });

    /// <summary>A trajectory, whose quantities are end.COLUMN.</summary>
    public static Subject Trajectory(string name, Experiment experiment, string[] columns) =>
        Listed(name, experiment, _ => columns.Select(column => $"end.{column}"));

    /// <summary>The number that was matched, if it counts from 1, and otherwise 1.</summary>
    public static int Ordinal(Group digits) => int.TryParse(digits.Value, CultureInfo.InvariantCulture, out var k) && k > 0 ? k : 1;

    private static Subject Listed(string name, Experiment experiment, Func<string, IEnumerable<string>> like) =>
        new(name, experiment, (quantity, rest) =>
        {
            quantity.OneOf("quantity", like(rest).Select(valid => $"{name}.{valid}"));
            return name;
        });

    [GeneratedRegex("(?<=^[^.0-9]*)[0-9]+")]
    private static partial Regex PointNumber();
}
