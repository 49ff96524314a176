namespace EquationFree.Verification.Tables;

/// <summary>What a table remembers of its file, beyond the numbers.</summary>
internal sealed record Origin
{
    /// <summary>The lines that hold nothing of the table, and so are never compared.</summary>
    public Asides Asides { get; init; } = new();

    /// <summary>For a file of arrays, all of them in their own shapes, whether or not they also serve as columns.</summary>
    public IReadOnlyList<Column>? Arrays { get; init; }

    /// <summary>The names of arrays that only refer to others, and were not read.</summary>
    public IReadOnlyList<string> Unread { get; init; } = [];

    /// <summary>Whether the rows are the pieces of a text: a line's number, some words, and the number after them.</summary>
    public bool IsText { get; init; }

    /// <summary>Whether the file is a golden that we wrote.</summary>
    public bool IsGolden { get; init; }

    /// <summary>
    /// Reads the file again by the rules of release 0.1, for the goldens that it wrote. Null where those rules did not apply.
    /// </summary>
    public Func<Table>? ByFirstRules { get; init; }
}
