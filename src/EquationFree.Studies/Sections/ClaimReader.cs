using EquationFree.Studies.Toml;
using EquationFree.Verification.Claims;

namespace EquationFree.Studies.Sections;

/// <summary>Reads a [[claim]].</summary>
internal static class ClaimReader
{
    public static Claim Read(Entry claim, IReadOnlyList<Subject> subjects)
    {
        claim.WithKeys("id", "says", "kind", "quantity", "expect", "atol", "rtol", "at_least", "at_most", "expected_verdict", "source");
        var (id, quantity) = (claim["id"].Text, claim["quantity"]);
        var (name, rest) = quantity.Text.Split('.', 2) is [var head, var tail] ? (head, tail) : (quantity.Text, "");
        var subject = subjects.FirstOrDefault(subject => subject.Name == name) ?? throw quantity.Error(
            $"unknown quantity '{quantity.Text}': no branch, fold, trajectory or table is named '{name}'"
            + Spelling.Advice(quantity.Text, subjects.Select(subject => $"{subject.Name}.{rest}")));
        var (figure, expectation) = (subject.Accept(quantity, rest), Expected(claim));
        var verdict = claim.Optional("expected_verdict")?.OneOf("verdict", "confirmed", "refuted", "inconclusive") ?? "confirmed";
        var kind = Enum.Parse<ClaimKind>(claim.Optional("kind")?.OneOf("kind", "stated", "check", "control") ?? "stated", ignoreCase: true);
        if (kind == ClaimKind.Control && verdict != "refuted")
            claim.Forbid("expected_verdict", "does not go with a control, which must be refuted");
        return new Claim(id, claim.Optional("says")?.Text ?? $"{quantity.Text} is {expectation}.", subject.Experiment, expectation)
        {
            Kind = kind,
            Quantity = quantity.Text,
            ExpectedVerdict = Enum.Parse<Verdict>(verdict, ignoreCase: true),
            Source = claim.Optional("source")?.Text,
            Figure = figure,
            Table = subject.Name,
            Period = rest.Split('.', 2) is [_, var column] && subject.Periods.TryGetValue(column, out var period) ? period : null,
        };
    }

    private static Expectation Expected(Entry claim)
    {
        if (claim.Optional("expect")?.Value is not double)
        {
            claim.Forbid("atol", "needs 'expect' to be a number, without quotes");
            claim.Forbid("rtol", "needs 'expect' to be a number, without quotes");
        }

        if (claim.Optional("expect") is not { } expect)
            return Bounds(claim);
        claim.Forbid("at_least", "does not go with 'expect'");
        claim.Forbid("at_most", "does not go with 'expect'");
        try
        {
            return expect.Value is string printed ? Expectation.Printed(printed) : Within(claim, expect);
        }
        catch (FormatException error)
        {
            throw expect.Error(error.Message, error);
        }
    }

    private static Expectation Within(Entry claim, Entry expect)
    {
        var (value, absolute, relative) = (expect.Number, claim.Optional("atol")?.NotNegative, claim.Optional("rtol")?.NotNegative);
        var isCount = claim["quantity"].Text.Split('.') is [_, _, "count" or "unstable" or "decided"] or [_, "rows"];
        if (absolute is null && relative is null && !isCount)
            throw expect.Error(Invariant($"a number needs 'atol' or 'rtol'. In quotes, \"{value}\" is held to its last digit"));
        var tolerance = (absolute ?? 0) + (relative ?? 0) * Math.Abs(value);
        return double.IsFinite(Math.Abs(value) + tolerance)
            ? Expectation.Within(value, tolerance)
            : throw expect.Error("the tolerance is beyond the range of a double");
    }

    private static Expectation Bounds(Entry claim) => (claim.Optional("at_least")?.Number, claim.Optional("at_most")?.Number) switch
    {
        ({ } least, { } most) => least <= most
            ? Expectation.Between(least, most)
            : throw claim["at_most"].Error("'at_most' is below 'at_least'"),
        ({ } least, null) => Expectation.AtLeast(least),
        (null, { } most) => Expectation.AtMost(most),
        _ => throw claim.Error("[[claim]] needs the key 'expect', 'at_least' or 'at_most'"),
    };
}
