using EquationFree.Verification.Claims;
using EquationFree.Verification.Rates;
using EquationFree.Verification.Tables;
using NUnit.Framework.Constraints;

namespace EquationFree.NUnit;

/// <summary>Constraints for <c>Assert.That</c>. A number passes only if its whole error bar does, so NaN never passes.</summary>
public static class Numerically
{
    /// <summary>A <see cref="RateFit"/> or a <see cref="Richardson"/> has this rate, sign included.</summary>
    public static Constraint ConvergesAt(double rate, double within)
    {
        var expectation = Expectation.Within(rate, within);
        return new Judged($"a rate of {expectation}", actual => actual switch
        {
            RateFit fit => Judge(expectation, fit.Rate, fit.ToString()),
            Richardson result => Judge(expectation, result.Rate, result.ToString()),
            _ => throw Misused(actual, "a RateFit or a Richardson"),
        });
    }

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
        return (comparison.Matches, comparison.ToString());
    });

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
