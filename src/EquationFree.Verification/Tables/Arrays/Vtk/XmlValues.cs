using System.Buffers;
using System.Buffers.Text;
using System.Globalization;

namespace EquationFree.Verification.Tables.Arrays.Vtk;

/// <summary>Decodes the arrays of a VTK XML file: text, base64 or raw, within their elements or appended, and perhaps compressed.</summary>
internal sealed class XmlValues(Element root, ReadOnlyMemory<byte> appended, ArraySet arrays)
{
    private const string ZlibCompressor = "vtkZLibDataCompressor", Lz4Compressor = "vtkLZ4DataCompressor";

    private readonly string compressor = root["compressor"] ?? "";
    private readonly bool isBigEndian = root["byte_order"] == "BigEndian";
    private readonly int headerSize = root["header_type"] == "UInt64" ? 8 : 4;
    private readonly bool isRaw = root.Children.Exists(child => child.Name == "AppendedData" && child["encoding"] == "raw");

    // Where the appended arrays start. In base64, each reaches up to the next.
    private readonly List<int> offsets = [.. root.Descendants.Select(each => Count(each, "offset") ?? 0).Distinct().Order()];

    /// <summary>An attribute that counts something; null if the element has none.</summary>
    public static int? Count(Element element, string attribute) => element[attribute] switch
    {
        null => null,
        var text when long.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out var count) && count >= 0 =>
            ArrayTable.Length(count),
        var text => throw Damage.Of($"{attribute} is {Wording.Quote(text)}, which is no count"),
    };

    /// <summary>An array, which must have so many tuples if that is known.</summary>
    public Column Array(string name, Element array, int? tuples)
    {
        arrays.Current = name;
        var (type, components) = (array["type"], Math.Max(1, Count(array, "NumberOfComponents") ?? 1));
        var due = (double?)tuples * components;
        var cells = type == "String" ? Strings(name, array)
            : array["format"] == "ascii" ? FromText(name, array.Text, type == "Bit" ? null : TypeOf(type), due)
            : type == "Bit" ? Bits(name, array, due ?? throw Damage.Of("its number of bits is not stated"))
            : FromBytes(name, array, TypeOf(type), due);
        RequireCount(cells.Count, due ?? cells.Count / components * components);
        return cells.As(name, VtkValues.Shape(cells.Count / components, components));
    }

    private static void RequireCount(double count, double? due)
    {
        if (due is not null && count != due)
            throw Damage.Of(Invariant($"it has {count} values, where {due} are due"));
    }

    /// <summary>The header and the data may have been encoded apart, so that padding stands between them.</summary>
    private static ReadOnlyMemory<byte> FromBase64(ReadOnlySpan<byte> text)
    {
        var (bytes, length) = (GC.AllocateUninitializedArray<byte>(text.Length / 4 * 3), 0);
        while (!text.IsEmpty)
        {
            var padding = text.IndexOf((byte)'=');
            var end = padding < 0 ? text.Length : padding + (text[padding..].StartsWith("=="u8) ? 2 : 1);
            var status = Base64.DecodeFromUtf8(text[..end], bytes.AsSpan(length), out _, out var written);
            length += status == OperationStatus.Done ? written : throw Damage.Of("its base64 is not valid");
            text = text[end..].TrimStart(" \t\r\n"u8);
        }

        return bytes.AsMemory(0, length);
    }

    private static int Bytes(string bits) => int.Parse(bits, CultureInfo.InvariantCulture) / 8;

    private Field TypeOf(string? name) => name switch
    {
        "Float32" or "Float64" => new(CellKind.Real, name == "Float32" ? 4 : 8, isBigEndian),
        "Int8" or "Int16" or "Int32" or "Int64" => new(CellKind.Signed, Bytes(name[3..]), isBigEndian),
        "UInt8" or "UInt16" or "UInt32" or "UInt64" => new(CellKind.Unsigned, Bytes(name[4..]), isBigEndian),
        _ => throw new InvalidDataException($"the type {Wording.Quote(name ?? "")} cannot be read"),
    };

    private Column FromText(string name, byte[] text, Field? type, double? due)
    {
        var count = VtkValues.CountWords(text);
        RequireCount(count, due);
        arrays.Claim(name, count, byteCount: 0);
        return VtkValues.Numbers(name, new ByteReader(text), count, type);
    }

    private Column FromBytes(string name, Element array, Field type, double? due)
    {
        var bytes = Content(array, size =>
        {
            RequireCount(size / type.Size, due ?? Math.Floor(size / type.Size));
            arrays.Claim(name, size / type.Size, size);
        });
        return type.Decode(name, [bytes.Length / type.Size], bytes, type.Size);
    }

    private Column Bits(string name, Element array, double count)
    {
        var bytes = new ByteReader(Content(array, size => arrays.Claim(name, count, size)));
        return VtkValues.Bits(name, bytes.Take((long)(count + 7) / 8).Span, (int)count);
    }

    /// <summary>Each string ends in a NUL. As text, each of their bytes is a number.</summary>
    private Column Strings(string name, Element array)
    {
        var bytes = array["format"] == "ascii"
            ? FromText(name, array.Text, type: null, due: null).Values.Select(code => (byte)(int)code).ToArray()
            : Content(array, size => arrays.Claim(name, size, size));
        var (reader, cells) = (new ByteReader(bytes), new ColumnBuilder());
        while (!reader.Rest.IsEmpty)
            cells.AddString(Field.Text(reader.Until(0)));
        return cells.ToColumn(name);
    }

    /// <summary>An array's bytes. Their number goes to <paramref name="claim"/> before any are unpacked.</summary>
    private ReadOnlyMemory<byte> Content(Element array, Action<double> claim)
    {
        var reader = new ByteReader(Stored(array), isBigEndian);
        if (compressor == "")
        {
            var size = reader.Number(headerSize);
            claim((ulong)size);
            return reader.Take(size);
        }

        if (compressor is not (ZlibCompressor or Lz4Compressor))
            throw new InvalidDataException($"{Wording.Quote(compressor)} cannot be read. Write the file with zlib compression, or none");

        // The last block has a size of its own, unless that is 0.
        int Next() => ArrayTable.Length(reader.Number(headerSize));
        var (blocks, blockSize, lastSize) = (Next(), Next(), Next());
        var packedSizes = reader.Part((long)blocks * headerSize);
        var total = blocks == 0 ? 0 : (blocks - 1.0) * blockSize + (lastSize == 0 ? blockSize : lastSize);
        claim(total);
        var bytes = GC.AllocateUninitializedArray<byte>((int)total);
        for (var block = 0; block < blocks; block++)
        {
            var packed = reader.Take(packedSizes.Number(headerSize));
            var room = block == blocks - 1 ? bytes.AsSpan(block * blockSize) : bytes.AsSpan(block * blockSize, blockSize);
            var filled = compressor == ZlibCompressor ? Zlib.Inflate(packed, room) : Lz4.Inflate(packed, room);
            if (filled != room.Length)
                throw Damage.Of("its compressed data unpack to less than their stated size");
        }

        return bytes;
    }

    private ReadOnlyMemory<byte> Stored(Element array)
    {
        if (array["format"] == "binary")
            return FromBase64(array.Text);
        if (array["format"] != "appended" || Count(array, "offset") is not { } offset)
            throw Damage.Of("it is neither ascii, nor binary, nor appended at an offset");
        var end = isRaw ? appended.Length : offsets.ElementAtOrDefault(offsets.BinarySearch(offset) + 1);
        var stored = new ByteReader(appended).Skip(offset).Take((end == 0 ? appended.Length : end) - offset);
        return isRaw ? stored : FromBase64(stored.Span);
    }
}
