namespace EquationFree.Verification.Tables.Arrays.Hdf5;

/// <summary>The shape of a dataset or an attribute, and the lengths to which its axes may grow.</summary>
internal sealed record Dataspace(int[] Shape, long[] Greatest)
{
    private const int Null = 2;

    public static Dataspace Read(Hdf5Storage file, ByteReader message)
    {
        var (version, rank, flags, type) = (message.Byte(), message.Byte(), message.Byte(), message.Byte());
        Damage.Unless(version is 1 or 2, "a dataspace is of no known version");
        if (version == 2 && type == Null)
            return new Dataspace([0], [0]);
        message.Skip(version == 1 ? 4 : 0);
        var (shape, greatest) = (new int[rank], new long[rank]);
        for (var axis = 0; axis < rank; axis++)
            greatest[axis] = shape[axis] = ArrayTable.Length(file.Length(message));
        for (var axis = 0; axis < rank && (flags & 1) != 0; axis++)
        {
            greatest[axis] = file.Length(message);
            Damage.Unless((ulong)greatest[axis] >= (ulong)shape[axis], "an axis is longer than it may be");
        }

        return new Dataspace(shape, greatest);
    }
}
