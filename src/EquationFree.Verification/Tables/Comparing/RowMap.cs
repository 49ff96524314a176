namespace EquationFree.Verification.Tables;

/// <summary>
/// Which row of the expected table goes with which of the actual one. Without <paramref name="Pairs"/>, each with its like.
/// </summary>
internal readonly record struct RowMap(int Count, (int Expected, int Actual)[]? Pairs = null)
{
    public (int Expected, int Actual) this[int index] => Pairs is null ? (index, index) : Pairs[index];

    public IEnumerable<(int Expected, int Actual)> All => Pairs ?? Enumerable.Range(0, Count).Select(row => (row, row));
}
