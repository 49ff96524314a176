using System.Globalization;

namespace EquationFree.Verification.Tables;

/// <summary>A named column of numbers or of text.</summary>
public sealed class Column
{
    private readonly ArraySegment<double> numbers;

    // The cells that a double does not hold: text, blanks and integers beyond 2^53. Null if there are none.
    private readonly IReadOnlyList<string?>? texts;

    internal Column(string name, ArraySegment<double> numbers, IReadOnlyList<string?>? texts, bool isNumeric) =>
        (Name, this.numbers, this.texts, IsNumeric) = (name, numbers, texts, isNumeric);

    /// <summary>The column's heading; empty if it has none.</summary>
    public string Name { get; }

    /// <summary>The number of cells.</summary>
    public int Count => numbers.Count;

    /// <summary>Whether the cells are numbers. Some may be blank, and are then NaN among the <see cref="Numbers"/>.</summary>
    public bool IsNumeric { get; }

    /// <summary>The cells of a numeric column.</summary>
    /// <exception cref="InputException">It holds text.</exception>
    public IReadOnlyList<double> Numbers => IsNumeric ? numbers : throw new InputException($"Column '{Name}' {WhyNotNumeric()}.");

    /// <summary>What the file's row of units says, if it has one.</summary>
    internal string? Unit { get; init; }

    /// <summary>Every cell as a number; NaN where it is none.</summary>
    internal ArraySegment<double> Values => numbers;

    /// <summary>A column of numbers.</summary>
    public static Column Of(string name, IEnumerable<double> values) => new(name, values.ToArray(), null, isNumeric: true);

    /// <summary>A column of text.</summary>
    public static Column Of(string name, IEnumerable<string> values)
    {
        string[] texts = [.. values.Select(value => value ?? "")];
        return new(name, Array.ConvertAll(texts, _ => double.NaN), texts, isNumeric: false);
    }

    /// <summary>A column of "true" and "false".</summary>
    public static Column Of(string name, IEnumerable<bool> values) => Of(name, values.Select(value => value ? "true" : "false"));

    /// <summary>A cell as text; a number in the shortest form that reads back exactly.</summary>
    public string Text(int row) => Literal(row) ?? numbers[row].ToString("R", CultureInfo.InvariantCulture);

    /// <summary>The cell as it was written, if a double does not hold it.</summary>
    internal string? Literal(int row) => texts?[row];

    internal string WhyNotNumeric()
    {
        var row = Enumerable.Range(0, Count).FirstOrDefault(row => Literal(row) is { Length: > 0 } && double.IsNaN(numbers[row]), -1);
        return row < 0 ? "holds no numbers" : Invariant($"holds text: {Wording.Quote(Text(row))} in row {row + 1}");
    }
}
