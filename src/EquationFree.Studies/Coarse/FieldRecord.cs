using EquationFree.Auditing;
using EquationFree.Continuation;
using EquationFree.Continuation.Subspaces;
using EquationFree.Verification.Figures;
using EquationFree.Verification.Tables;

namespace EquationFree.Studies.Coarse;

/// <summary>What a report shows of fields themselves: their profiles at some points, and the modes that turn critical.</summary>
internal static class FieldRecord
{
    /// <summary>A line has at most about this many points, which is more than a figure has pixels.</summary>
    private const int MostDrawn = 2000;

    /// <summary>The most profiles in a panel, and the most bifurcations whose modes are drawn.</summary>
    private const int MostProfiles = 8, MostModes = 4;

    /// <summary>A row for each place in the grid at each point. A field that is smaller than another ends in NaN.</summary>
    public static Table Profiles(Variables variables, IReadOnlyList<(string Name, IReadOnlyList<Measurement> Values)> points)
    {
        var places = Enumerable.Range(0, variables.Fields.Max(field => field.Size));
        Column Of(string name, Variable field, Func<Measurement, double> part) => Column.Of(
            name, points.SelectMany(point => places.Select(i => i < field.Size ? part(point.Values[field.First + i]) : double.NaN)));
        return new Table(
        [
            Column.Of("point", points.SelectMany(point => places.Select(_ => point.Name))),
            Column.Of("index", points.SelectMany(_ => places.Select(i => i + 1.0))),
            .. variables.Fields.Select(field => Of(field.Name, field, value => value.Value)),
            .. variables.Fields.Select(field => Of($"{field.Name}_error", field, value => value.Error)),
        ]);
    }

    /// <summary>A panel for each field, with a line for each of the first few points.</summary>
    public static Panel[] Panels(Variables variables, IEnumerable<(string Name, IList<double> Values)> points) =>
    [
        .. variables.Fields.Select(field => new Panel(
            new Axis("index"),
            new Axis(field.Name),
            [.. points.Take(MostProfiles).Select(point => new Series(point.Name, Thinned([.. field.In(point.Values)])))])),
    ];

    /// <summary>The figures of a curve: the profiles at its labelled points, bifurcations first, and their critical modes.</summary>
    public static IEnumerable<Figure> Figures(TracedCurve curve, Variables variables)
    {
        var named = curve.Points.Where(point => point.Label != PointLabel.None).Zip(Diagram.Names(curve.Points))
            .OrderBy(each => !each.First.Label.IsBifurcation()).ToList();
        if (!variables.HasFields || named.Count == 0)
            yield break;
        yield return new Figure(
            $"{curve.Name}.profiles",
            $"The healed fields at the labelled points of {curve.Name}{First(MostProfiles, named.Count)}, against their place in the list.",
            Panels(variables, named.Select(each => (each.Second, (IList<double>)each.First.Node.Position))));

        var modes = (
            from each in named
            where each.First.Label.IsBifurcation() && each.First.Node is { Critical: not null, Linearisation: SlowSubspace }
            let parts = ((SlowSubspace)each.First.Node.Linearisation).ShapeOf(each.First.Node.Critical!.Multiplier)
            select (Name: each.Second, Parts: Normalised(parts, each.First.Node.PointScales))).ToList();
        if (modes.Count == 0)
            yield break;
        string[] partNames = ["real part", "imaginary part"];
        yield return new Figure(
            $"{curve.Name}.modes",
            $"The mode that changes its stability at each bifurcation of {curve.Name}{First(MostModes, modes.Count)}. Its size is "
            + "arbitrary. An oscillation swings from its real part to its imaginary part in a quarter of a period.",
            [.. modes.Take(MostModes).SelectMany(mode =>
                Panels(variables, mode.Parts.Select((part, k) => (mode.Parts.Length == 1 ? "mode" : partNames[k], (IList<double>)part)))
                    .Select(panel => panel with { Title = mode.Name }))]);
    }

    private static string First(int most, int count) => count > most ? Invariant($" (the first {most} of {count})") : "";

    // Turned and scaled so that its greatest entry, against the scales, is real and equal to 1.
    private static Vector[] Normalised(Vector[] parts, Vector scales)
    {
        var (real, imaginary) = (parts[0], parts.Length > 1 ? parts[1] : 0 * parts[0]);
        var peak = real.MapIndexed((i, value) => double.Hypot(value, imaginary[i]) / scales[i]).MaximumIndex();
        var (a, b) = (real[peak], imaginary[peak]);
        Vector[] turned = [(a * real + b * imaginary) / (a * a + b * b), (a * imaginary - b * real) / (a * a + b * b)];
        return turned[..parts.Length];
    }

    // The least and the greatest value of each stretch, so that no spike is lost.
    private static List<(double X, double Y)> Thinned(double[] values) =>
    [
        .. values.Select((value, i) => (X: i + 1.0, Y: value)).Chunk(1 + 2 * values.Length / MostDrawn)
            .SelectMany(stretch => new[] { stretch.MinBy(point => point.Y), stretch.MaxBy(point => point.Y) }.Distinct().Order()),
    ];
}
