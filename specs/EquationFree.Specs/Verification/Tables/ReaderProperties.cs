using System.Text;
using EquationFree.Verification;
using EquationFree.Verification.Golden;
using EquationFree.Verification.Tables;
using FsCheck;
using FsCheck.Fluent;

namespace EquationFree.Specs.Verification.Tables;

[Parallelizable(ParallelScope.All)]
public class ReaderProperties
{
    private static readonly Gen<double> AnyDouble = Gen.OneOf(
        Gen.Choose(int.MinValue, int.MaxValue).Two()
            .Select(bits => BitConverter.Int64BitsToDouble(((long)bits.Item1 << 32) | (uint)bits.Item2)),
        Gen.Choose(-2000, 2000).Select(count => count / 16.0),
        Gen.Elements(double.NaN, double.PositiveInfinity, double.NegativeInfinity, -0.0, double.Epsilon, double.MaxValue));

    private static readonly Gen<string> AnyText =
        Gen.Elements("x", "é", "s", " ", ",", ";", "\t", "\"", "\n", "#", "%", "//", "!", "1,5y", " # ").ArrayOf().Resize(4)
            .Select(string.Concat);

    private static readonly Gen<Table> Numeric =
        Tables((index, rows) => AnyDouble.ArrayOf(rows).Select(cells => Column.Of($"c{index}", cells)));

    private static readonly Gen<Table> Mixed = Tables((_, rows) => AnyText.SelectMany(name => Gen.OneOf(
        AnyDouble.ArrayOf(rows).Select(cells => Column.Of(name, cells)), AnyText.ArrayOf(rows).Select(cells => Column.Of(name, cells)))));

    private static Gen<Table> Tables(Func<int, int, Gen<Column>> column) =>
        from width in Gen.Choose(1, 5)
        from rows in Gen.Choose(1, 8)
        from columns in Gen.CollectToArray(Enumerable.Range(0, width), index => column(index, rows))
        select new Table(columns);

    private static void Holds<T>(Gen<T> cases, int count, Action<T> property) => Prop.ForAll(cases.ToArbitrary(), property)
        .Check(Config.QuickThrowOnFailure.WithMaxTest(count).WithReplay(2014, 1203).WithQuietOnSuccess(true));

    [Test]
    public void Numbers_read_back_exactly_in_every_dialect() => Holds(
        Numeric.Zip(Gen.Elements(",", ";", "\t", "   ", ", ").Zip(Gen.Elements("\n", "\r\n", "\r"))).Zip(Gen.Elements("", "# ", "Title\n")),
            500, each =>
        {
            var ((table, (separator, end)), before) = each;
            before = table.Columns.Count == 1 ? "" : before; // Above a single column, a title is ambiguous.
            var text = before + table.ToCsv().Replace(",", separator).Replace(".", separator == ";" && table.Columns.Count > 1 ? "," : ".");
            Assert.That(Table.Parse(text.Replace("\n", end)).ToCsv(), Is.EqualTo(table.ToCsv()), text);
        });

    [Test]
    public void Any_table_reads_back_exactly_from_a_golden() => Holds(Mixed, 500, table =>
        Assert.That(Table.Parse(GoldenFile.Write(table, "a \"test", isStrict: true, "a,\"reason")).ToCsv(), Is.EqualTo(table.ToCsv())));

    [Test]
    public void A_change_to_any_cell_is_noticed() => Holds(
        Numeric.Zip(Gen.Choose(0, 1000)).Zip(Gen.Elements("17.3", "oops", "", "-", "s", "#7", "n/a")), 500, each =>
        {
            var ((table, place), cell) = each;
            var rows = table.ToCsv().TrimEnd().Split('\n').Select(row => row.Split(',')).ToArray();
            rows[1 + place % table.RowCount][place / 8 % table.Columns.Count] = cell;
            var text = string.Join('\n', rows.Select(row => string.Join(',', row)));
            Assert.That(Attempt(Encoding.UTF8.GetBytes(text)) is { } read && TableComparison.Of(table, read).Matches, Is.False, text);
        });

    [Test]
    public void Mangled_input_yields_a_table_or_a_clear_error() => Holds(
        Gen.OneOf(Numeric, Mixed).Zip(Gen.Choose(0, 1 << 20).Two().ArrayOf().Resize(12)), 3000, each =>
        {
            var bytes = Encoding.UTF8.GetBytes(each.Item1.ToCsv()).ToList();
            foreach (var (place, choice) in each.Item2)
            {
                var at = place % (bytes.Count + 1);
                bytes.RemoveRange(at, Math.Min(bytes.Count - at, choice % 7));
                bytes.Insert(at, choice % 5 == 0 ? (byte)(choice >> 8) : ",;\t \"\n\r#-.e"u8[choice % 11]);
            }

            if (Attempt([.. bytes], each.Item2.Length % 3 == 0 ? bytes.Count % 4 : null) is { RowCount: > 0 } table)
                Assert.That(TableComparison.Of(table, table).Matches);
        });

    private static Table Attempt(byte[] bytes, int? headerRow = null)
    {
        try
        {
            return Table.Parse(bytes, "table.csv", headerRow);
        }
        catch (InputException refusal) when (refusal.Message.StartsWith("table.csv", StringComparison.Ordinal))
        {
            return null;
        }
    }
}
