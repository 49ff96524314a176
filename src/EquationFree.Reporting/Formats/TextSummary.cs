using System.Text;
using EquationFree.Verification.Claims;
using EquationFree.Verification.Running;

namespace EquationFree.Reporting.Formats;

/// <summary>A run for the terminal: its results, a line for each claim, and last, where the eye stops, what failed and the tally.</summary>
internal static class TextSummary
{
    public static string Write(StudyResult result)
    {
        var text = new StringBuilder();
        var width = result.Claims.Select(claim => Math.Min(claim.Claim.Id.Length, 40)).DefaultIfEmpty().Max();
        void Line(string line) => text.AppendLine(Printable.Of(line));

        foreach (var line in result.Overviews.SelectMany(Lines))
            Line(line);
        var tally = new Tally(result.Claims, result.Study);
        (string? Heading, IReadOnlyList<ClaimResult> Claims)[] groups =
        [
            (null, tally.Stated), ("Withdrawn by the authors:", tally.Withdrawn), ("Checks:", tally.Checks),
            ("Controls, which must be refuted:", tally.Controls),
        ];
        foreach (var (heading, claims) in groups.Where(group => group.Claims.Any(claim => claim.IsAsExpected)))
        {
            if (heading is not null)
                Line(heading);
            foreach (var claim in claims.Where(claim => claim.IsAsExpected))
            {
                Line($"{Wording.Of(claim.Verdict),-12}  {claim.Claim.Id.PadRight(width)}  {Wording.Evidence(claim)}");
                foreach (var caveat in claim.Caveats)
                    Line($"{"",-12}  {caveat}");
            }
        }

        foreach (var claim in result.Claims.Where(claim => !claim.IsAsExpected))
        {
            Line($"{"FAILED",-12}  {claim.Claim.Id.PadRight(width)}  {Wording.Standing(claim)}: {Wording.Evidence(claim)}");
            string[] details = claim.Remark is null || result.Failures.Contains(claim.Remark)
                ? [claim.Claim.Says]
                : [claim.Claim.Says, claim.Remark];
            foreach (var line in details.SelectMany(detail => detail.Split('\n')))
                Line($"{"",-12}  {line}");
        }

        Line(string.Join(' ', new[] { tally.Headline, tally.Apart, Wording.Conclusion(result) }.OfType<string>()));
        return text.ToString();
    }

    private static IEnumerable<string> Lines(Overview overview)
    {
        IReadOnlyList<string>[] rows = overview.Rows.Count == 0 ? [] : [overview.Headings, .. overview.Rows];
        string Aligned(IReadOnlyList<string> row) =>
            string.Concat(row.Select((cell, k) => $"  {cell.PadRight(rows.Max(other => other[k].Length))}")).TrimEnd();
        return [overview.Title, .. rows.Select(Aligned), .. overview.Notes.Select(note => $"  {note}"), ""];
    }
}
