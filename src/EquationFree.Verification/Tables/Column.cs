using System.Globalization;

namespace EquationFree.Verification.Tables;

/// <summary>A named column of numbers or of text.</summary>
public sealed class Column
{
    private readonly double[]? numbers;
    private readonly string[]? texts;

    private Column(string name, double[]? numbers, string[]? texts) => (Name, this.numbers, this.texts) = (name, numbers, texts);

    /// <summary>The column's heading.</summary>
    public string Name { get; }

    /// <summary>The number of cells.</summary>
    public int Count => numbers?.Length ?? texts!.Length;

    /// <summary>Whether the cells are numbers.</summary>
    public bool IsNumeric => numbers is not null;

    /// <summary>The cells of a numeric column.</summary>
    public IReadOnlyList<double> Numbers => numbers ?? throw new InvalidOperationException($"Column '{Name}' holds text.");

    /// <summary>A column of numbers.</summary>
    public static Column Of(string name, IEnumerable<double> values) => new(name, [.. values], null);

    /// <summary>A column of text.</summary>
    public static Column Of(string name, IEnumerable<string> values) => new(name, null, [.. values]);

    /// <summary>A column of "true" and "false".</summary>
    public static Column Of(string name, IEnumerable<bool> values) => Of(name, values.Select(value => value ? "true" : "false"));

    /// <summary>A cell as text; a number in the shortest form that reads back exactly.</summary>
    public string Text(int row) => texts?[row] ?? numbers![row].ToString("R", CultureInfo.InvariantCulture);
}
