using System.Runtime.CompilerServices;

namespace EquationFree.Verification.Tables;

/// <summary>Gathers cells into a column.</summary>
internal sealed class ColumnBuilder(int capacity = 0)
{
    private const int MostSharedTexts = 1000;

    // A column of labels repeats a few texts, so one copy of each is kept.
    private HashSet<string>? shared;
    private double[] numbers = GC.AllocateUninitializedArray<double>(capacity);
    private List<string?>? texts;
    private int count;
    private bool hasNumbers, hasWords;

    public int Count => count;

    public bool IsBlank => !hasNumbers && !hasWords && (shared?.All(text => text.Length == 0) ?? true);

    /// <summary>Adds a number, with its digits if it is an integer that the double may have rounded.</summary>
    public void AddNumber(double value, string? digits = null)
    {
        hasNumbers = true;
        Add(value, digits);
    }

    /// <summary>Adds text. A blank or a dash stands for a missing number, and leaves the column numeric.</summary>
    public void AddText(ReadOnlySpan<char> cell)
    {
        hasWords |= !cell.IsEmpty && !NumberText.IsDash(cell);
        shared ??= [];
        if (!shared.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(cell, out var text))
            text = Wording.Composed(cell.ToString());
        if (shared.Count < MostSharedTexts)
            shared.Add(text);
        Add(double.NaN, text);
    }

    /// <summary>Adds a cell as a number if it is one, and otherwise as text.</summary>
    public void AddCell(ReadOnlySpan<char> cell)
    {
        if (NumberText.TryParse(cell, out var value))
            AddNumber(value, NumberText.IsHugeInteger(cell, value) ? cell.ToString() : null);
        else
            AddText(cell);
    }

    /// <summary>
    /// Adds what its file marks as a string. One that looks like a number keeps its quotes, so that it is never taken for one.
    /// </summary>
    public void AddString(string text) =>
        AddText(text.Length == 0 || NumberText.TryParse(text, out _) || NumberText.TryParseComplex(text, out _) ? $"\"{text}\"" : text);

    public Column ToColumn(string name, string? unit = null) =>
        new(name, new ArraySegment<double>(numbers, 0, count), texts, !hasWords && (hasNumbers || count == 0)) { Unit = unit };

    public Column ToArray(string name, int[] shape) => ToColumn(name).As(name, shape);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Add(double value, string? text)
    {
        if (text is not null)
            texts ??= [.. new string?[count]];
        texts?.Add(text);
        if (count == numbers.Length)
            Array.Resize(ref numbers, Math.Max(4, 2 * count));
        numbers[count++] = value;
    }
}
