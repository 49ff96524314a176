using System.Globalization;
using System.Numerics;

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

    /// <summary>The lengths of an array's axes, the last of which runs fastest; none for a single value. Null for a column.</summary>
    internal int[]? Shape { get; private init; }

    /// <summary>The imaginary parts, if the cells are complex numbers from a binary file.</summary>
    internal double[]? Imaginary { get; init; }

    /// <summary>The type of the numbers in their binary file.</summary>
    internal Arrays.Field? StoredAs { get; init; }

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
    public string Text(int row) => Literal(row) ?? (Imaginary is null
        ? numbers[row].ToString("R", CultureInfo.InvariantCulture)
        : Invariant($"{numbers[row]:R}{(Imaginary[row] < 0 ? '-' : '+')}{Math.Abs(Imaginary[row]):R}j"));

    /// <summary>The cell as it was written, if a double does not hold it.</summary>
    internal string? Literal(int row) => texts?[row];

    /// <summary>A cell as a real or complex number; null if it is text.</summary>
    internal Complex? Number(int row) => Literal(row) is not { } text ? new Complex(numbers[row], Imaginary?[row] ?? 0)
        : NumberText.TryParse(text, out var real) ? real
        : NumberText.TryParseComplex(text, out var complex) ? complex
        : null;

    /// <summary>The same cells under another name, as an array of that shape, or as a column.</summary>
    internal Column As(string name, int[]? shape) =>
        new(name, numbers, texts, IsNumeric) { Unit = Unit, Imaginary = Imaginary, StoredAs = StoredAs, Shape = shape };

    /// <summary>A column of some of the cells.</summary>
    internal Column Pick(int count, Func<int, int> place)
    {
        T[] Picked<T>(IReadOnlyList<T> cells) => [.. Enumerable.Range(0, count).Select(index => cells[place(index)])];
        return new(Name, Picked(numbers), texts is null ? null : Picked(texts), IsNumeric)
        {
            Imaginary = Imaginary is null ? null : Picked(Imaginary),
        };
    }

    internal string WhyNotNumeric()
    {
        if (Imaginary is not null)
            return "holds complex numbers";
        var row = Enumerable.Range(0, Count).FirstOrDefault(row => Literal(row) is { Length: > 0 } && double.IsNaN(numbers[row]), -1);
        return row < 0 ? "holds no numbers" : Invariant($"holds text: {Wording.Quote(Text(row))} in row {row + 1}");
    }
}
