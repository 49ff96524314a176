using EquationFree.Specs.Known;
using MathNet.Numerics.Statistics;

namespace EquationFree.Benchmarks;

/// <summary>
/// The smallest corruption of a right curve to which the checker objects, in the error bars of the row. Nothing here is timed.
/// </summary>
internal sealed class CorruptionBenchmark() : Benchmark("corruption")
{
    /// <summary>Sizes are tried from one error bar up, each this many times the last, until a row has moved by a whole scale.</summary>
    private const double Growth = 1.26;

    public override IEnumerable<Row> Run(Bench bench) =>
        from corruption in new[] { Corruption.PointMoved, Corruption.RowMoved, Corruption.PointShifted }
        from specimen in Specimen.Right
        let sizes = corruption.Places(specimen).AsParallel().Select(index => Smallest(corruption, specimen, index)).ToList()
        where sizes.Count > 0
        select new Row(
            $"{specimen.Name}: {corruption.Name}", $"{sizes.Median():g2} bars at the median", $"{sizes.Max():g2} at worst",
            new Sample(sizes.Median()), null);

    private static double Smallest(Corruption corruption, Specimen specimen, int index)
    {
        for (var bars = 1.0; bars * Math.Max(Corruption.LeastBar, specimen.Rows[index].Reach) < 1; bars *= bars < 10 ? Growth : 2)
        {
            if (corruption.Apply(specimen, index, bars).Check().Objections.Any())
                return bars;
        }

        return double.PositiveInfinity;
    }
}
