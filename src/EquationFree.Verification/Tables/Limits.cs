namespace EquationFree.Verification.Tables;

/// <summary>The sizes beyond which a table is refused.</summary>
internal static class Limits
{
    public const long Bytes = 1L << 30;
    public const int Cells = 50_000_000;
    public const int Columns = 100_000;
    public const int Arrays = 100_000;
    public const int Files = 100_000;

    /// <summary>How deep the groups of HDF5 and the objects of JSON may nest.</summary>
    public const int Depth = 64;

    public const int LineLength = 4_000_000;

    /// <summary>How many lines, comments apart, are looked at to find the header and the separator.</summary>
    public const int HeadLines = 1000;
}
