using System.Text.RegularExpressions;
using EquationFree.Verification;
using EquationFree.Verification.Tables;

namespace EquationFree.Specs.Verification.Tables;

[Parallelizable(ParallelScope.All)]
public partial class NoFalsePassProperties
{
    /// <summary>
    /// A file is made with numbers in every place where one may stand. Each in turn is moved far beyond its tolerance, or becomes NaN.
    /// Then the comparison fails, or else the pass of the untouched file had said that this number's column or line is not compared.
    /// </summary>
    [Test]
    public void Every_number_of_a_file_that_passes_is_compared_or_declared([Range(1, 4)] int seed)
    {
        var (random, failed, declared, refused) = (new Random(seed), 0, 0, 0);
        for (var trial = 0; trial < 30; trial++)
        {
            var (text, options) = (AnyFile(random), AnyOptions(random));
            var expected = Table.Parse(Filled(text));
            if (Attempt(expected, Filled(text), options) is not { } pass)
            {
                refused++;
                continue;
            }

            Assert.That(pass.Matches, $"{pass}\n{Filled(text)}");
            foreach (Match slot in Slot().Matches(text))
            {
                var value = double.Parse(slot.Groups["value"].Value, System.Globalization.CultureInfo.InvariantCulture);
                var moved = random.Next(4) == 0 ? "NaN" : Invariant($"{value + 1e3 * (Math.Abs(value) + 1)}");
                var changed = Filled(text[..slot.Index] + moved + text[(slot.Index + slot.Length)..]);
                var line = text[..slot.Index].Count(character => character == '\n') + 1;
                var isDeclared = pass.NotCompared.Contains(slot.Groups["column"].Value)
                    || (slot.Groups["column"].Value == "" && expected.Origin.Asides.Lines.Any(aside => aside.Line == line)
                        && pass.NotCompared.Any(what => what.Contains(expected.Origin.Asides.Places)));
                if (isDeclared)
                    declared++;
                else if (Attempt(expected, changed, options) is { Matches: true })
                    Assert.Fail($"Line {line} changes unseen under {options}:\n{changed}\n{pass}");
                else
                    failed++;
            }
        }

        Assert.That(new[] { failed, declared }, Is.All.GreaterThan(100));
        Assert.That(refused, Is.LessThan(10));
    }

    [Test]
    public void Every_number_of_a_text_is_compared()
    {
        using var scratch = new Scratch();
        var random = new Random(5);
        for (var trial = 0; trial < 10; trial++)
        {
            var text = AnyFile(random);
            var expected = Table.ReadText(scratch.Write("expected", Filled(text)));
            Assert.That(TableComparison.Of(expected, expected).Matches);
            foreach (Match slot in Slot().Matches(text))
            {
                var changed = Filled($"{text[..slot.Index]}7e7{text[(slot.Index + slot.Length)..]}");
                var comparison = TableComparison.Of(expected, Table.ReadText(scratch.Write("actual", changed)), new() { Rtol = 0.1 });
                Assert.That((comparison.Problems.Count, comparison.Worst.Count), Is.EqualTo((0, 1)), changed);
            }
        }
    }

    [Test]
    public void A_sine_is_never_its_negative_whatever_the_units_and_the_tolerance()
    {
        var (random, refusals) = (new Random(3), 0);
        for (var trial = 0; trial < 200; trial++)
        {
            var (period, height, periods) = (Math.Pow(10, random.Next(-12, 4)), Math.Pow(10, random.Next(-9, 4)), random.Next(1, 9));
            var start = period * random.GetItems([0.0, 10, 2000, 1e9], 1)[0];
            string Sine(int sign) => new Table(
                Column.Of("t", Enumerable.Range(0, 20 * periods + 1).Select(i => start + period * i / 20)),
                Column.Of("u", Enumerable.Range(0, 20 * periods + 1).Select(i => sign * height * Math.Sin(Math.Tau * i / 20)))).ToCsv();
            var options = new CompareOptions
            {
                Pairing = Pairing.AsCurve("t", "u"),
                Atol = Math.Pow(10, -12 * random.NextDouble()),
                Rtol = Math.Pow(10, -1 - 9 * random.NextDouble()),
            };

            // Between half the height and twice it, the tolerance of u is still a check, and the user's own choice.
            if (options.Atol / height is > 0.25 and < 2)
                continue;
            var comparison = Attempt(Table.Parse(Sine(1)), Sine(-1), options);
            Assert.That(comparison?.Matches, Is.Not.True, $"{period} {height} {periods} {start} {options}");
            refusals += comparison is null ? 1 : 0;
        }

        Assert.That(refusals, Is.InRange(40, 160));
    }

    [GeneratedRegex("<(?<column>[^:<>]*):(?<value>[^>]*)>")]
    private static partial Regex Slot();

    private static string Filled(string text) => Slot().Replace(text, "${value}");

    private static TableComparison Attempt(Table expected, string actual, CompareOptions options)
    {
        try
        {
            return TableComparison.Of(expected, Table.Parse(actual), options);
        }
        catch (InputException)
        {
            return null;
        }
    }

    /// <summary>A file whose numbers stand as &lt;column:value&gt;. Those in prose have no column.</summary>
    private static string AnyFile(Random random)
    {
        T OneOf<T>(params T[] choices) => choices[random.Next(choices.Length)];
        string Number(string column = "") => Invariant($"<{column}:{(random.NextDouble() - 0.3) * 10:f5}>");
        var (separator, isLabelled, hasVector) = (OneOf(",", ";", "\t", "  ", " | "), OneOf(true, false), OneOf(true, false));
        string Row(params string[] cells) => string.Join(separator, cells.Where(cell => cell is not null));

        List<string> lines =
        [
            OneOf("", $"# seed {Number()}", $"Run of length {Number()} at most"),
            OneOf("", $"keff = {Number("keff")}", $"keff = {Number("keff")} +/- {Number()}"),
            "",
            Row(isLabelled ? "name" : null, "t", "u", "se", "w", hasVector ? "V" : null),
        ];
        for (var row = 0; row < 5; row++)
        {
            var label = row == 2 && separator != "  " ? OneOf("% error", "#7", "! note") : $"case{(char)('a' + row)}";
            var vector = hasVector ? $"({Number("V.1")} {Number("V.2")})" : null;
            lines.Add(Row(isLabelled ? label : null, $"<t:{row + 1}.25>", Number("u"), "<se:0.01>", Number("w"), vector));
            if (random.Next(6) == 0)
                lines.Add($"# restarted at {Number()}");
        }

        lines.AddRange(["", OneOf("", $"Elapsed {Number()} seconds", $"residual = {Number("residual")}")]);
        return string.Join('\n', lines);
    }

    private static CompareOptions AnyOptions(Random random)
    {
        T OneOf<T>(params T[] choices) => choices[random.Next(choices.Length)];
        var pairing = OneOf(Pairing.ByPosition, Pairing.ByKey("t"), Pairing.ByKeys("t", "u"), Pairing.AsCurve("t", "u"));
        return new CompareOptions
        {
            Rtol = OneOf(0, 1e-9, 1e-2),
            Atol = OneOf(0, 1e-6, 0.1),
            SpanTol = OneOf(0, 1e-3),
            Ignore = OneOf<string[]>([], ["w"]),
            Sigma = pairing is RowPairing && OneOf(true, false) ? new Dictionary<string, string> { ["u"] = "se" } : [],
            Pairing = pairing,
        };
    }
}
