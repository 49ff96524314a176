namespace EquationFree.Verification.Tables.Arrays;

/// <summary>
/// The arrays of one file as they are read. Room is claimed before anything is unpacked, so a small file cannot fill the memory.
/// </summary>
internal sealed class ArraySet(string source)
{
    private readonly List<Column> arrays = [];
    private double cells, bytes;
    private int names;

    public string Source => source;

    /// <summary>The array that is being read, for the message if that fails.</summary>
    public string? Current { get; set; }

    /// <summary>Counts an array or a group against the limits.</summary>
    public void Claim(string? name, double cellCount, double byteCount)
    {
        (cells, names) = (cells + cellCount, names + 1);
        ClaimBytes(name, byteCount);
    }

    /// <summary>Counts more bytes of an array that has been claimed.</summary>
    public void ClaimBytes(string? name, double byteCount)
    {
        bytes += byteCount;
        var limit = cells > Limits.Cells ? Invariant($"{Limits.Cells:n0} cells")
            : bytes > Limits.Bytes ? Invariant($"{Limits.Bytes >> 30} GiB")
            : names > Limits.Arrays ? Invariant($"{Limits.Arrays:n0} arrays and groups")
            : null;
        if (limit is not null)
            throw Refusal(name, $"the file would unpack to more than the limit of {limit}");
    }

    public void Add(Column array) => arrays.Add(array);

    public Origin ToOrigin() => new() { Arrays = arrays };

    public InputException Refusal(string? name, string cause, Exception? inner = null) =>
        new($"{source}{(name is null or "" or ArrayTable.Nameless ? "" : $", {Wording.Quote(name)}")}: {cause}.", inner);
}
