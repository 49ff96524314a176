using System.Globalization;
using System.IO.Compression;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace EquationFree.Verification.Tables.Arrays;

/// <summary>Reads NumPy's .npy, a header in Python's notation and then the bytes, and .npz, a zip file of those.</summary>
internal static partial class NumPyFile
{
    public const string Pickled = "this is pickled data, which is never read, since it can run code. Save plain arrays instead";

    private const string Extension = ".npy";
    private const int LongestHeader = 1 << 20;

    public static ReadOnlySpan<byte> Signature => [0x93, (byte)'N', (byte)'U', (byte)'M', (byte)'P', (byte)'Y'];

    public static Origin ReadOne(Stream stream, ArraySet arrays)
    {
        Guarded(ArrayTable.Nameless, arrays, () => ReadCells(stream, ReadHeader(stream, ArrayTable.Nameless, arrays), arrays));
        return arrays.ToOrigin();
    }

    public static Origin ReadArchive(Stream stream, ArraySet arrays)
    {
        const string Other = "this is binary data, but no .npz file of NumPy arrays. Save it as CSV";
        try
        {
            using var archive = new ZipArchive(stream, ZipArchiveMode.Read, leaveOpen: true);
            if (!archive.Entries.All(entry => entry.FullName.EndsWith(Extension, StringComparison.Ordinal)))
                throw arrays.Refusal(null, Other);

            // All headers come first, so that a file past the limits is refused before any of it is unpacked.
            var headers = new List<Header>();
            foreach (var entry in archive.Entries)
                Open(entry, (content, name) => headers.Add(ReadHeader(content, name, arrays)));
            foreach (var (entry, header) in archive.Entries.Zip(headers))
            {
                Open(entry, (content, _) =>
                {
                    content.ReadExactly(new byte[header.Length]);
                    ReadCells(content, header, arrays);
                });
            }

            return arrays.ToOrigin();
        }
        catch (InvalidDataException error)
        {
            throw arrays.Refusal(null, Other, error);
        }

        void Open(ZipArchiveEntry entry, Action<Stream, string> read)
        {
            using var content = entry.Open();
            var name = entry.FullName[..^Extension.Length];
            Guarded(name, arrays, () => read(content, name));
        }
    }

    private static void Guarded(string name, ArraySet arrays, Action read)
    {
        try
        {
            read();
        }
        catch (Exception error) when (error is EndOfStreamException or InvalidDataException or JsonException or KeyNotFoundException
            or InvalidOperationException or FormatException or OverflowException or IndexOutOfRangeException)
        {
            throw arrays.Refusal(name, error is EndOfStreamException ? "the array is cut short" : "the array is damaged", error);
        }
    }

    private static Header ReadHeader(Stream stream, string name, ArraySet arrays)
    {
        using var reader = new BinaryReader(stream, Encoding.UTF8, leaveOpen: true);
        var start = reader.ReadBytes(Signature.Length + 2);
        if (!start.AsSpan().StartsWith(Signature))
            throw new InvalidDataException();
        var version = start[Signature.Length];
        if (version > 3)
            throw arrays.Refusal(name, Invariant($"version {version} of NumPy's format cannot be read"));
        var (length, lengthSize) = version == 1 ? (reader.ReadUInt16(), sizeof(ushort)) : (reader.ReadUInt32(), sizeof(uint));
        var text = length <= LongestHeader ? new byte[length] : throw new InvalidDataException();
        stream.ReadExactly(text);

        var json = AsJson((version == 3 ? Encoding.UTF8 : Encoding.Latin1).GetString(text));
        using var document = JsonDocument.Parse(json, new JsonDocumentOptions { AllowTrailingCommas = true });
        var root = document.RootElement;
        var (fields, elementSize) = Fields(root.GetProperty("descr"), cause => arrays.Refusal(name, cause));
        var shape = Shape(root.GetProperty("shape"));
        var size = ArrayTable.SizeOf(shape);
        arrays.Claim(name, size * fields.Sum(field => ArrayTable.SizeOf(field.Shape)), size * elementSize);
        var isFortran = root.GetProperty("fortran_order").GetBoolean();
        return new Header(name, start.Length + lengthSize + text.Length, shape, isFortran, fields, elementSize);
    }

    private static void ReadCells(Stream stream, Header header, ArraySet arrays)
    {
        var bytes = new byte[(int)ArrayTable.SizeOf(header.Shape) * header.ElementSize];
        stream.ReadExactly(bytes);

        // Calling save twice on one open file appends a second array, which must not go unseen.
        if (stream.ReadByte() >= 0)
            throw arrays.Refusal(header.Name, "more data follow the array. Save several arrays with savez");
        if (header.IsFortran)
            bytes = WithLastAxisFastest(bytes, header.Shape, header.ElementSize);
        header.Fields.ForEach(field => arrays.Add(field.Decode(header.Name, header.Shape, bytes, header.ElementSize)));
    }

    private static byte[] WithLastAxisFastest(byte[] bytes, int[] shape, int elementSize)
    {
        var result = new byte[bytes.Length];
        for (var element = 0; element * elementSize < bytes.Length; element++)
        {
            var (rest, place) = (element, 0);
            foreach (var length in shape)
                (rest, place) = (rest / length, place * length + rest % length);
            bytes.AsSpan(element * elementSize, elementSize).CopyTo(result.AsSpan(place * elementSize));
        }

        return result;
    }

    private static int[] Shape(JsonElement lengths) =>
        [.. lengths.EnumerateArray().Select(length => ArrayTable.Length((long)length.GetUInt64()))];

    /// <summary>The fields of a type, which is a code such as "&lt;f8" or a list of members, and the bytes of one element.</summary>
    private static (List<Field> Fields, int Size) Fields(JsonElement type, Func<string, InputException> refusal)
    {
        if (type.ValueKind == JsonValueKind.String)
            return Plain(type.GetString()!, refusal);
        var (fields, offset) = (new List<Field>(), 0);
        foreach (var member in type.EnumerateArray())
        {
            var name = (member[0].ValueKind == JsonValueKind.Array ? member[0][1] : member[0]).GetString()!;
            if (name == "" && member[1].GetString() is ['|', 'V', .. var padding])
            {
                offset = checked(offset + (int)uint.Parse(padding, CultureInfo.InvariantCulture));
                continue;
            }

            var (parts, size) = Fields(member[1], refusal);
            var shape = member.GetArrayLength() > 2 ? Shape(member[2]) : [];
            if (shape.Length > 0 && member[1].ValueKind == JsonValueKind.Array)
                throw refusal("an array of records within a record cannot be read");
            fields.AddRange(parts.Select(part => (shape.Length > 0 ? part with { Shape = shape } : part).Within(name, offset)));
            offset = checked(offset + (int)(size * ArrayTable.SizeOf(shape)));
        }

        return (fields, offset);
    }

    private static (List<Field> Fields, int Size) Plain(string code, Func<string, InputException> refusal)
    {
        var parts = TypeCode().Match(code).Groups;
        var size = parts["size"].Success ? int.Parse(parts["size"].Value, CultureInfo.InvariantCulture) : 0;
        var isBigEndian = code.StartsWith('>');
        var utf32 = new UTF32Encoding(isBigEndian, byteOrderMark: false);
        Field? field = parts["kind"].Value switch
        {
            "O" => throw refusal(Pickled),
            "f" => new(CellKind.Real, size, isBigEndian),
            "c" => new(CellKind.Complex, size, isBigEndian),
            "i" => new(CellKind.Signed, size, isBigEndian),
            "u" or "b" => new(CellKind.Unsigned, size, isBigEndian),
            "S" => Field.OfText(size, Field.PaddedText),
            "U" => Field.OfText(sizeof(uint) * size, cell => utf32.GetString(cell.Span).TrimEnd('\0')),
            _ => null,
        };
        return field is { IsReadable: true }
            ? ([field], field.Size)
            : throw refusal($"the type {Wording.Quote(code)} cannot be read. Save the array as float64, complex128 or int64");
    }

    private static string AsJson(string python) => PythonToken().Replace(python, token => token.Value switch
    {
        ['\'' or '"', .. var text, _] => $"\"{JsonEncodedText.Encode(Escape().Replace(text, Unescaped))}\"",
        "(" => "[",
        ")" => "]",
        "L" => "",
        var word => word.ToLowerInvariant(),
    });

    private static string Unescaped(Match escape) => escape.Value[1..] switch
    {
        ['x' or 'u' or 'U', _, ..] and var code => Rune.TryCreate(uint.Parse(code[1..], NumberStyles.HexNumber, null), out var letter)
            ? letter.ToString()
            : escape.Value,
        "n" => "\n",
        "r" => "\r",
        "t" => "\t",
        var itself => itself,
    };

    [GeneratedRegex("""'(?>[^'\\]+|\\.)*'|"(?>[^"\\]+|\\.)*"|[()L]|True|False""")]
    private static partial Regex PythonToken();

    /// <summary>The escapes that Python's repr writes.</summary>
    [GeneratedRegex(@"\\(x[0-9a-f]{2}|u[0-9a-f]{4}|U[0-9a-f]{8}|.)")]
    private static partial Regex Escape();

    [GeneratedRegex("^[<>|=]?(?<kind>[A-Za-z])(?<size>[0-9]{1,8})?$")]
    private static partial Regex TypeCode();

    private sealed record Header(string Name, int Length, int[] Shape, bool IsFortran, List<Field> Fields, int ElementSize);
}
