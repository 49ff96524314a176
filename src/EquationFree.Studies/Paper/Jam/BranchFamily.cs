using EquationFree.Continuation;
using EquationFree.Studies.Coarse;
using EquationFree.Verification.Tables;

namespace EquationFree.Studies.Paper.Jam;

/// <summary>Several jam branches in one table.</summary>
internal static class BranchFamily
{
    /// <summary>The branches one after another, behind a first column that tells them apart.</summary>
    public static Table Table<TKey>(string column, IEnumerable<TKey> keys, IReadOnlyList<Branch> branches)
    {
        var which = keys.Zip(branches).SelectMany(member => member.Second.Points.Select(_ => Invariant($"{member.First}")));
        return new Table(
            Diagram.Table([.. branches.SelectMany(branch => branch.Points)], ["sigma"], ["v0"]).Columns.Prepend(Column.Of(column, which)));
    }
}
