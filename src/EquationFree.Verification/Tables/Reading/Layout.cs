namespace EquationFree.Verification.Tables.Reading;

/// <summary>How a file is laid out.</summary>
/// <param name="Splitter">What cuts its records.</param>
/// <param name="Names">The name of each column; empty where it has none.</param>
/// <param name="DataLine">The line from which on every record is data.</param>
internal sealed record Layout(Splitter Splitter, string[] Names, int DataLine)
{
    public string[] Units { get; init; } = [];

    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>The lines that give the names and the units.</summary>
    public IReadOnlySet<int> HeaderLines { get; init; } = new HashSet<int>();

    /// <summary>For each column, whether its first cells are mostly numbers.</summary>
    public bool[] IsNumeric { get; init; } = [];

    /// <summary>Whether the first column holds text, so that a row could start with a comment sign.</summary>
    public bool StartsWithText => !IsExact && !HoldsNumbers(0);

    /// <summary>Whether the rows hold numbers in brackets, which are to be opened before a row is split.</summary>
    public bool HasBrackets { get; init; }

    /// <summary>What parts the numbers of a row that has too few cells, if spaces separate them.</summary>
    public TouchingColumns? Touching { get; init; }

    /// <inheritdoc cref="ReadOptions.ByFirstRules"/>
    public bool ByFirstRules { get; init; }

    /// <summary>Whether we wrote the file, so that a row of blank cells is a row, and a comma is never a decimal mark.</summary>
    public bool IsExact { get; init; }

    public bool HasNames => Names.Any(name => name != "");

    public bool HoldsNumbers(int column) => column < IsNumeric.Length && IsNumeric[column];
}
