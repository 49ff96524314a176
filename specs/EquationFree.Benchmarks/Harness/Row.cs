namespace EquationFree.Benchmarks.Harness;

/// <summary>A line of the results. It has no ratio if its peer was not run.</summary>
internal sealed record Row(string Work, string Ours, string Peer, Sample? Ratio, Target? Target)
{
    public static string Table(IEnumerable<Row> rows) => string.Join('\n',
        ["| Work | eqfree | Against | Ratio (range over rounds) | Target |", "|---|---|---|---|---|", .. rows.Select(row => row.Line())]);

    private static string Number(double value) => value switch
    {
        >= 100 => $"{value:N0}",
        >= 10 => $"{value:F1}",
        _ => $"{value:F2}",
    };

    private string Line()
    {
        var range = Ratio is { Values.Count: > 1 } ? $" ({Number(Ratio.Values.Min())} to {Number(Ratio.Values.Max())})" : "";
        var ratio = Ratio is null ? "–" : $"**{Number(Ratio.Median)}**{range}";
        var outcome = Ratio is null ? "not measured" : Target?.IsMetBy(Ratio.Median) == true ? "met" : "**missed**";
        return $"| {Work} | {Ours} | {Peer} | {ratio} | {(Target is null ? "–" : $"{Target.Words}: {outcome}")} |";
    }
}

/// <summary>What a ratio should reach.</summary>
internal sealed record Target(string Words, Predicate<double> IsMetBy)
{
    public static Target AtLeast(double bound, string unit) => new($"at least {bound:#,0.##} {unit}", ratio => ratio >= bound);

    public static Target AtMost(double bound, string unit) => new($"at most {bound:#,0.##} {unit}", ratio => ratio <= bound);
}
