using EquationFree.Specs.Known;
using EquationFree.Specs.Studies.Paper.Method;
using FsCheck;
using FsCheck.Fluent;

namespace EquationFree.Specs.Core.Checking;

/// <summary>The checker agrees with right curves of every kind, and objects to each when it is made wrong.</summary>
[Parallelizable(ParallelScope.All)]
public sealed class CorruptionProperties
{
    /// <summary>
    /// A corruption's size as a share of the scales, without noise and with it. The benchmarks give the smallest that is caught, which is
    /// mostly far less. A move along a mode that neither grows nor decays shows only by its square.
    /// </summary>
    private const double Size = 0.01, SizeUnderNoise = 0.3;

    [Test]
    public void No_right_curve_is_objected_to_or_left_unchecked() => Assert.That(
        Specimen.Right.SelectMany(specimen => specimen.Check().Observations.Select(seen => seen.Says)), Is.Not.Empty.And.All.Null);

    [TestCaseSource(typeof(Corruption), nameof(Corruption.All))]
    public void A_corrupted_curve_is_objected_to(object kind)
    {
        var corruption = (Corruption)kind;
        var cases =
            from specimen in Gen.Elements(Specimen.Right.Where(specimen => corruption.Places(specimen).Count > 0))
            from row in Gen.Elements<int>(corruption.Places(specimen))
            from factor in Gen.Choose(100, 200)
            select (Specimen: specimen, Row: row, Factor: factor / 100.0);

        Prop.ForAll(cases.ToArbitrary(), each =>
        {
            var size = each.Factor * (each.Specimen.Curve.Setting.IsRandom ? SizeUnderNoise : Size);
            var bars = size / Math.Max(Corruption.LeastBar, each.Specimen.Rows[each.Row].Reach);
            return corruption.Apply(each.Specimen, each.Row, bars).Check().Objections.Any();
        }).Check(Config.QuickThrowOnFailure.WithMaxTest(Family.Configured.Cases / 4).WithReplay(Family.Configured.Seed, 1203)
            .WithQuietOnSuccess(true));
    }

    [Test]
    public void A_labelled_row_may_be_half_an_error_bar_off_and_not_ten()
    {
        foreach (var specimen in Specimen.Right.Take(3))
        {
            var fold = specimen.Where(row => row.IsBifurcation)[0];
            var corruptions = new[] { Corruption.PointMoved, Corruption.PointShifted };
            Assert.That(corruptions.SelectMany(each => each.Apply(specimen, fold, 0.5).Check().Objections), Is.Empty, specimen.Name);
            Assert.That(Corruption.PointMoved.Apply(specimen, fold, 10).Check().Objections, Is.Not.Empty, specimen.Name);
        }
    }
}
