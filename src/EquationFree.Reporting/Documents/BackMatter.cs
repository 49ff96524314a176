using EquationFree.Reporting.Origin;
using EquationFree.Verification.Claims;
using EquationFree.Verification.Running;
using EquationFree.Verification.Tables;

namespace EquationFree.Reporting.Documents;

/// <summary>The end of a report: the study's appendices, its data and its provenance.</summary>
internal static class BackMatter
{
    public static IEnumerable<Block> Of(StudyResult result, Provenance provenance, Dictionary<string, string> tableFiles) =>
    [
        .. result.Study.Appendices.SelectMany((appendix, index) => new Block[]
        {
            new Heading(2, appendix.Title, Invariant($"appendix-{index + 1}")),
            Set(appendix.Table),
        }),
        .. Data(result, tableFiles),
        new Heading(2, "Provenance", "provenance"),
        Pairs("Item", Origin(result, provenance).Where(item => item.Value.Text is { Length: > 0 })),
        .. result.Settings.Count == 0 ? Array.Empty<Block>() :
        [
            new Heading(3, "Settings and seeds"),
            Pairs("Setting", Provenance.Settings(result).Select(setting => (setting.Name, new Phrase(setting.Value)))),
        ],
    ];

    private static Grid Set(Table table) => new(
        [.. table.Columns.Select(column => column.Name)],
        [.. Enumerable.Range(0, table.RowCount).Select(row => table.Columns.Select(column => new Paragraph(column.Text(row))).ToList())]);

    private static Grid Pairs(string heading, IEnumerable<(string Name, Phrase Value)> pairs) =>
        new([heading, "Value"], [.. pairs.Select(pair => new Paragraph[] { new(pair.Name), new(pair.Value) })]);

    private static IEnumerable<Block> Data(StudyResult result, Dictionary<string, string> tableFiles)
    {
        yield return new Heading(2, "Data", "data");
        yield return new Paragraph(new Phrase(ReportFolder.Results, Link: ReportFolder.Results), " has every quantity to full precision.");
        if (result.Tables.Count > 0)
        {
            yield return new Grid(["Table", "Rows", "Columns"], [.. result.Tables.Select(table => new Paragraph[]
            {
                new(new Phrase(tableFiles[table.Key], Link: tableFiles[table.Key])),
                new(Invariant($"{table.Value.RowCount}")),
                new(string.Join(", ", table.Value.Columns.Select(column => column.Name))),
            })]);
        }

        var unclaimed = result.Quantities.ExceptBy(result.Claims.Select(claim => claim.Claim.Quantity), quantity => quantity.Key).ToList();
        if (unclaimed.Count > 0)
        {
            var values = unclaimed.Select(quantity => (quantity.Key, new Phrase(QuantityText.Of(quantity.Value), Style.Number)));
            yield return Pairs("Quantity", values) with { FoldedAs = Invariant($"Quantities that no claim is about ({unclaimed.Count})") };
        }
    }

    private static IEnumerable<(string Name, Phrase Value)> Origin(StudyResult result, Provenance provenance) =>
    [
        ("Command", new Phrase(provenance.CommandLine ?? "", Style.Code)),
        ("Only", new Phrase(result.Options.Only ?? "", Style.Code)),
        ("Started", Invariant($"{provenance.Started:yyyy-MM-dd HH:mm} UTC")),
        ("Study file", provenance.Source is { } source ? $"{source.Name}, SHA-256 {source.Sha256}" : ""),
        ("Study's commit", provenance.Source?.Revision.ToString() ?? ""),
        ("eqfree", $"{Provenance.Version}, commit {Revision.OfBuild}"),
        ("Runtime", $"{Machine.Runtime} on {Machine.System}"),
        ("CPU", Invariant($"{Machine.Cpu}, {Wording.Count(Environment.ProcessorCount, "core")}, {Machine.VectorBits}-bit vectors")),
        ("Jobs", Invariant($"{result.Options.Jobs}")),
        ("Packages", string.Join(", ", Machine.Packages().Select(package => $"{package.Name} {package.Version}"))),
    ];
}
