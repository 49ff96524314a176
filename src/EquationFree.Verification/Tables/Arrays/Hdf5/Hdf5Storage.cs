using System.Numerics;
using System.Text;

namespace EquationFree.Verification.Tables.Arrays.Hdf5;

/// <summary>
/// An HDF5 file as its superblock describes it: how wide addresses are, and where they lead. The names in this folder are those of the
/// HDF5 File Format Specification.
/// </summary>
internal sealed class Hdf5Storage
{
    /// <summary>An address that leads nowhere, or a length without a limit.</summary>
    public const long Undefined = -1;

    /// <summary>The superblock stands at the start, or after a user block of this size or a double of it, as in MATLAB's files.</summary>
    private const int LeastUserBlock = 512;

    private readonly ReadOnlyMemory<byte> bytes;
    private readonly Dictionary<long, Dictionary<long, ReadOnlyMemory<byte>>> globalHeaps = [];

    public Hdf5Storage(byte[] file, string path)
    {
        var start = Starts(file.Length).FirstOrDefault(offset => file.AsSpan((int)offset).StartsWith(Signature), Undefined);
        Damage.Unless(start != Undefined, "it has no superblock");
        bytes = file.AsMemory((int)start);
        Path = path;
        var superblock = At(0).Skip(Signature.Length);
        var version = superblock.Byte();
        if (version > 3)
            throw Unsupported(Invariant($"a superblock of version {version}"));
        AddressSize = superblock.Skip(version < 2 ? 4 : 0).Byte();
        LengthSize = superblock.Byte();
        Damage.Unless(AddressSize is 2 or 4 or 8 && LengthSize is 2 or 4 or 8, "its addresses have no valid size");
        superblock.Skip(version switch { 0 => 9, 1 => 13, _ => 1 });
        var baseAddress = Address(superblock);
        var end = Address(superblock.Skip(AddressSize));
        Root = Address(superblock.Skip(version < 2 ? AddressSize + LengthSize : 0));
        if (version >= 2)
            Checksums.Verify(superblock);
        if (end - baseAddress > bytes.Length)
            throw new InvalidDataException(Invariant($"the file is cut short: it has {file.Length} of {end - baseAddress + start} bytes"));
    }

    public static ReadOnlySpan<byte> Signature => [0x89, (byte)'H', (byte)'D', (byte)'F', 0x0D, 0x0A, 0x1A, 0x0A];

    /// <summary>Where the file lies. Its links to other files start from there.</summary>
    public string Path { get; }

    public int AddressSize { get; }

    public int LengthSize { get; }

    /// <summary>The address of the root group's header.</summary>
    public long Root { get; }

    /// <summary>The places at which a file of that length may have its superblock.</summary>
    public static IEnumerable<long> Starts(long length)
    {
        for (var offset = 0L; offset < length; offset = Math.Max(LeastUserBlock, 2 * offset))
            yield return offset;
    }

    public static InvalidDataException Unsupported(string what) =>
        new($"{what} cannot be read. Copy the file with: h5repack -l CONTI -f NONE");

    /// <summary>The bytes that it takes to write numbers up to this one.</summary>
    public static int BytesFor(long greatest) => Log2(greatest) / 8 + 1;

    public static int Log2(long number) => BitOperations.Log2((ulong)number);

    public ByteReader At(long address) =>
        address >= 0 && address <= bytes.Length ? new ByteReader(bytes[(int)address..]) : throw Damage.Of("an address lies outside it");

    /// <summary>A reader of the structure at an address, just after its signature.</summary>
    public ByteReader At(long address, string signature)
    {
        var reader = At(address);
        var found = reader.Take(signature.Length).Span;
        return Ascii.Equals(found, signature) ? reader : throw Damage.Of(Invariant($"there is no block {signature} at address {address}"));
    }

    public long Address(ByteReader reader) => NumberOrUndefined(reader, AddressSize);

    public long Length(ByteReader reader) => NumberOrUndefined(reader, LengthSize);

    /// <summary>The object of the global heap whose ID comes next. Strings and lists of varying length are kept there.</summary>
    public ReadOnlyMemory<byte> GlobalObject(ByteReader id)
    {
        var (address, index) = (Address(id), id.UInt32());
        if (address is 0 or Undefined)
            return default;
        if (!globalHeaps.TryGetValue(address, out var objects))
            globalHeaps[address] = objects = GlobalHeap(address);
        return objects.TryGetValue(index, out var found) ? found : throw Damage.Of("its global heap lacks an object");
    }

    private static long NumberOrUndefined(ByteReader reader, int size)
    {
        var number = reader.Number(size);
        return size < sizeof(long) && number == (1L << (8 * size)) - 1 ? Undefined : number;
    }

    private Dictionary<long, ReadOnlyMemory<byte>> GlobalHeap(long address)
    {
        // The collection's header is as long as each object's, and everything is aligned to eight bytes.
        const int HeaderSize = 16;
        var heap = At(address).Part(Length(At(address, "GCOL").Skip(4))).Skip(HeaderSize);
        var objects = new Dictionary<long, ReadOnlyMemory<byte>>();
        while (heap.Rest.Length >= HeaderSize)
        {
            var header = heap.Part(HeaderSize);
            var (index, size) = (header.UInt16(), Length(header.Skip(6)));
            if (index == 0)
                break;
            objects[index] = heap.Take(size);
            heap.Skip(-size & 7);
        }

        return objects;
    }
}
