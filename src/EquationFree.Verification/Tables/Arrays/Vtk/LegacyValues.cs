using System.Globalization;

namespace EquationFree.Verification.Tables.Arrays.Vtk;

/// <summary>The words and the arrays of a legacy VTK file. In a binary one, an array starts on the line after its declaration.</summary>
internal sealed class LegacyValues(byte[] bytes, ArraySet arrays)
{
    private readonly ByteReader reader = new(bytes, isBigEndian: true);
    private int lastComponents;

    public bool IsBinary { get; set; }

    /// <summary>The rest of the line, without the space around it.</summary>
    public string Line()
    {
        if (reader.Rest.IsEmpty)
            throw new EndOfStreamException();
        var line = reader.Take(reader.Rest.IndexOfAny("\r\n"u8) is >= 0 and var length ? length : reader.Rest.Length);
        reader.Skip(reader.Rest.StartsWith("\r\n"u8) ? 2 : Math.Min(1, reader.Rest.Length));
        return Field.Text(line.Span).Trim();
    }

    /// <summary>The next word; empty at the end of the file.</summary>
    public string Word()
    {
        var (start, length) = NextWord();
        return Field.Text(reader.Skip(start).Take(length).Span);
    }

    /// <summary>The next word in capitals, after any METADATA. Those end at an empty line, and hold what VTK works out anew.</summary>
    public string Keyword()
    {
        SkipMetadata();
        return Word().ToUpperInvariant();
    }

    /// <summary>A name, in which VTK writes a space as %20.</summary>
    public string Name()
    {
        SkipMetadata();
        return Word() is { Length: > 0 } name ? Uri.UnescapeDataString(name) : throw new EndOfStreamException();
    }

    public bool IsNext(string keyword)
    {
        var (start, length) = NextWord();
        return System.Text.Ascii.EqualsIgnoreCase(reader.Rest.Slice(start, length), keyword);
    }

    public int Count() => Word() switch
    {
        "" => throw new EndOfStreamException(),
        var word when long.TryParse(word, NumberStyles.None, CultureInfo.InvariantCulture, out var count) => ArrayTable.Length(count),
        var word => throw Damage.Of($"{Wording.Quote(word)} stands where a count is due"),
    };

    /// <summary>Numbers that are text even in a binary file.</summary>
    public double[] Numbers(int count) => VtkValues.Numbers("", reader, count).Values.ToArray();

    /// <summary>The values that follow a declaration.</summary>
    public Column Array(string name, string type, int tuples, int components)
    {
        (arrays.Current, lastComponents) = (name, components);
        arrays.Claim(name, (double)tuples * components, byteCount: 0);
        var (count, kind) = (tuples * components, type.ToLowerInvariant());
        var isText = kind is "string" or "utf8_string";
        var field = isText || kind == "bit" ? null : TypeOf(kind);
        if (IsBinary || isText)
            Line();
        var cells = isText ? Strings(name, count)
            : !IsBinary ? VtkValues.Numbers(name, reader, count, field)
            : field is null ? VtkValues.Bits(name, reader.Take((count + 7) / 8).Span, count)
            : field.Decode(name, [count], reader.Take((long)count * field.Size), field.Size);
        return cells.As(name, VtkValues.Shape(tuples, components));
    }

    /// <summary>Colours are bytes, which a text gives as shares of 255.</summary>
    public Column Colours(string name, int tuples, int components)
    {
        var colours = Array(name, IsBinary ? "unsigned_char" : "float", tuples, components);
        return IsBinary ? colours : Column.Of(name, colours.Values.Select(share => Math.Round(255 * share))).As(name, colours.Shape);
    }

    private static Field TypeOf(string name)
    {
        var (kind, size) = name switch
        {
            "float" or "vtktypefloat32" => (CellKind.Real, 4),
            "double" or "vtktypefloat64" => (CellKind.Real, 8),
            "char" or "signed_char" or "vtktypeint8" => (CellKind.Signed, 1),
            "short" or "vtktypeint16" => (CellKind.Signed, 2),
            "int" or "vtkidtype" or "vtktypeint32" => (CellKind.Signed, 4),
            "long" or "vtktypeint64" => (CellKind.Signed, 8),
            "unsigned_char" or "vtktypeuint8" => (CellKind.Unsigned, 1),
            "unsigned_short" or "vtktypeuint16" => (CellKind.Unsigned, 2),
            "unsigned_int" or "vtktypeuint32" => (CellKind.Unsigned, 4),
            "unsigned_long" or "vtktypeuint64" => (CellKind.Unsigned, 8),
            "" => throw new EndOfStreamException(),
            _ => throw new InvalidDataException($"the type {Wording.Quote(name)} cannot be read"),
        };
        return new Field(kind, size, IsBigEndian: true);
    }

    private (int Start, int Length) NextWord()
    {
        var start = reader.Rest.IndexOfAnyExcept(VtkValues.Spaces) is >= 0 and var first ? first : reader.Rest.Length;
        return (start, reader.Rest[start..].IndexOfAny(VtkValues.Spaces) is >= 0 and var length ? length : reader.Rest.Length - start);
    }

    private void SkipMetadata()
    {
        if (!IsNext("METADATA"))
            return;
        Word();
        Line();

        // A component that has no name has an empty line too.
        for (var left = IsNext("COMPONENT_NAMES") ? 1 + lastComponents : 0; left > 0; left--)
            Line();
        var line = "METADATA";
        while (line != "" && !reader.Rest.IsEmpty)
            line = Line();
    }

    private Column Strings(string name, int count)
    {
        var cells = new ColumnBuilder();
        while (cells.Count < count)
            cells.AddString(IsBinary ? Field.Text(reader.Take(StringLength()).Span) : Uri.UnescapeDataString(Line()));
        return cells.ToColumn(name);
    }

    /// <summary>The two highest bits tell whether the length has 8, 4, 2 or 1 bytes.</summary>
    private long StringLength()
    {
        var first = reader.Byte();
        var more = (8 >> (first >> 6)) - 1;
        return ((long)(first & 63) << (8 * more)) | reader.Number(more);
    }
}
