using System.Text.RegularExpressions;

namespace EquationFree.Verification.Tables;

/// <summary>Tells a comment by its sign.</summary>
internal static partial class Comments
{
    public static bool IsComment(ReadOnlySpan<char> line) =>
        line.TrimStart() is ['#' or '%' or '!', ..] or ['/', '/', ..] && !SpreadsheetError().IsMatch(line);

    public static string WithoutSign(string comment) => comment.TrimStart().TrimStart('#', '%', '!', '/').TrimStart(' ');

    [GeneratedRegex(@"^\s*#(N/A|[A-Z/0]+[!?]|#{3,}[,;\t])")]
    private static partial Regex SpreadsheetError();
}
