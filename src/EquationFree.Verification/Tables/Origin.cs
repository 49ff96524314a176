namespace EquationFree.Verification.Tables;

/// <summary>What a table remembers of its file, beyond the numbers.</summary>
internal sealed record Origin
{
    /// <summary>The lines that hold nothing of the table. Only a strict comparison looks at them.</summary>
    public Asides Asides { get; init; } = new();

    /// <summary>The lines that the user left out.</summary>
    public Asides Skipped { get; init; } = new();

    /// <summary>For a file of arrays, all of them in their own shapes, whether or not they also serve as columns.</summary>
    public IReadOnlyList<Column>? Arrays { get; init; }

    /// <summary>The names of what only tells how the arrays are stored. It is no data, but a user may still ask to ignore it.</summary>
    public IReadOnlyList<string> Bookkeeping { get; init; } = [];

    /// <summary>For arrays that are read as they are stored, which of their numbers stand for no value.</summary>
    public IReadOnlyDictionary<string, Predicate<double>>? Fills { get; init; }

    /// <summary>Whether the arrays are those of a <see cref="Mesh"/>.</summary>
    public bool IsMesh { get; init; }

    /// <summary>Whether the rows are the pieces of a text: a line's number, some words, and the number after them.</summary>
    public bool IsText { get; init; }

    /// <summary>Whether the file is a golden that we wrote.</summary>
    public bool IsGolden { get; init; }

    /// <summary>Whether it is a golden that keeps its asides, and is held strictly unless its check says otherwise.</summary>
    public bool IsStrict { get; init; }

    /// <summary>
    /// Reads the file again by the rules of the release that first read its format, for the goldens that it wrote: 0.1 for text tables,
    /// and 0.2 for texts and HDF5. Null where those rules did not apply.
    /// </summary>
    public Func<Table>? ByFirstRules { get; init; }
}
