using EquationFree.Verification.Claims;
using EquationFree.Verification.Rates;
using EquationFree.Verification.Tables;
using EquationFree.Verification.Tables.Folders;
using EquationFree.Verification.Tables.Reading;
using NUnit.Framework;
using NUnit.Framework.Constraints;

namespace EquationFree.NUnit;

/// <summary>Constraints for <c>Assert.That</c>. A number passes only if its whole error bar does, so NaN never passes.</summary>
public static class Numerically
{
    /// <summary>A <see cref="RateFit"/> or a <see cref="Richardson"/> has this rate, sign included.</summary>
    public static Constraint ConvergesAt(double rate, double within)
    {
        var expectation = OrderCheck.RateWithin(rate, within);
        return new Judged($"a rate of {expectation}", actual =>
        {
            var measured = AsRate(actual);
            Tell([.. measured.Caveats, .. measured.Warning is { } warning ? new[] { warning } : []]);
            return Judge(expectation, measured.JudgedRate, $"{measured}");
        });
    }

    /// <summary>
    /// The error of a <see cref="RateFit"/> or a <see cref="Richardson"/> falls under refinement at this order, whether x is a step or a
    /// count.
    /// </summary>
    public static Constraint HasOrder(double order, double within) => OfOrder(OrderCheck.Within(order, within));

    /// <summary>The same, at this order or a higher one.</summary>
    public static Constraint HasOrderAtLeast(double order) => OfOrder(OrderCheck.AtLeast(order));

    /// <summary>A number or a <see cref="Quantity"/> is this one to half a unit of its last digit: "0.385" is 0.3845 to 0.3855.</summary>
    public static Constraint PrintsAs(string number) => Meets(Expectation.Printed(number));

    /// <summary>A number or a <see cref="Quantity"/> lies in the interval.</summary>
    public static Constraint Meets(Expectation expectation) => new Judged(expectation.ToString(), actual =>
    {
        var measured = actual switch
        {
            Quantity quantity => quantity,
            double or float or decimal or int or long => Quantity.Exact(Convert.ToDouble(actual, provider: null)),
            _ => throw Misused(actual, "a number or a Quantity"),
        };
        var shown = double.IsFinite(measured.Value) ? QuantityText.Of(measured, expectation) : Invariant($"{measured.Value}");
        return Judge(expectation, measured, shown);
    });

    /// <summary>A <see cref="Table"/> is the same as this one, as <c>eqfree compare</c> judges it.</summary>
    public static Constraint Matches(Table expected, CompareOptions? options = null) => new Judged("the same table", actual =>
    {
        var comparison = TableComparison.Of(expected, actual as Table ?? throw Misused(actual, "a Table"), options);
        Tell(comparison.Matches ? comparison.Caveats : []);
        return (comparison.Matches, comparison.ToString());
    });

    /// <summary>The folder at a path is the same as this one, file by file, as <c>eqfree compare</c> judges it.</summary>
    /// <param name="expected">The path of the folder that is right.</param>
    /// <param name="options">How each file is compared.</param>
    /// <param name="include">Globs of the files to compare; all if there are none.</param>
    /// <param name="exclude">Globs of the files to leave out.</param>
    public static Constraint MatchesFolder(
        string expected, CompareOptions? options = null, IReadOnlyList<string>? include = null, IReadOnlyList<string>? exclude = null) =>
        new Judged("the same folder", actual =>
        {
            var (path, filter) = (actual as string ?? throw Misused(actual, "a path"), new FileFilter(include ?? [], exclude ?? []));
            var comparison = new FolderComparison(expected, path, options ?? new CompareOptions(), new ReadOptions(), filter);
            Tell(comparison.Matches && comparison.NotCompared.Any() ? [comparison.ToString()] : []);
            return (comparison.Matches, comparison.ToString());
        });

    /// <summary>Writes to the test's output what a pass does not cover.</summary>
    internal static void Tell(IEnumerable<string> caveats)
    {
        foreach (var caveat in caveats)
            TestContext.Out.WriteLine(caveat);
    }

    private static Judged OfOrder(Expectation expectation) => new($"an order of {expectation}", actual =>
    {
        var measured = AsRate(actual);
        Tell(measured.Caveats);
        return Judge(expectation, measured.Order, $"{measured} {OrderCheck.Describe(measured)}".TrimEnd());
    });

    private static IRate AsRate(object? actual) => actual as IRate ?? throw Misused(actual, "a RateFit or a Richardson");

    private static (bool, string) Judge(Expectation expectation, Quantity measured, string account) =>
        (expectation.Judge(measured) == Verdict.Confirmed, $"{expectation.Judge(measured)}: {account}");

    private static ArgumentException Misused(object? actual, string wanted) =>
        new($"This constraint takes {wanted}, not {actual?.GetType().Name ?? "null"}.");

    private sealed class Judged(string description, Func<object?, (bool Passed, string Account)> judge) : Constraint
    {
        public override string Description => description;

        public override ConstraintResult ApplyTo<TActual>(TActual actual) => new Result(this, actual, judge(actual));
    }

    private sealed class Result(IConstraint constraint, object? actual, (bool Passed, string Account) outcome)
        : ConstraintResult(constraint, actual, outcome.Passed)
    {
        public override void WriteActualValueTo(MessageWriter writer) => writer.Write(outcome.Account);
    }
}
