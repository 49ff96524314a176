using System.IO.Enumeration;
using EquationFree.Verification.Claims;

namespace EquationFree.Verification.Running;

/// <summary>The opening of a report on a publication: whether it holds, its chief figure, and the verdicts on each of its parts.</summary>
/// <param name="Answer">Whether it holds. This describes the verdicts on record, so only a whole run that passes shows it.</param>
/// <param name="Reasons">The sentences that follow the answer.</param>
/// <param name="Figure">The name of the figure that stands beside it.</param>
/// <param name="Parts">The publication's figures and sections, in their order.</param>
internal sealed record FrontPage(string Answer, string Reasons, string Figure, IReadOnlyList<Part> Parts);

/// <summary>A figure or a section of a publication.</summary>
/// <param name="Place">Its name, such as "Figure 8".</param>
/// <param name="Subject">What it is about.</param>
/// <param name="Claims">Patterns with * and ? for the ids of the claims on it, with spaces between them.</param>
internal sealed record Part(string Place, string Subject, string Claims)
{
    public bool Has(Claim claim) =>
        Claims.Split(' ').Any(pattern => FileSystemName.MatchesSimpleExpression(pattern, claim.Id, ignoreCase: false));
}
