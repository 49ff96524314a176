using EquationFree.Coarse;

namespace EquationFree.Specs.Core.Coarse;

[Parallelizable]
public class ProjectiveSchemeSpecs
{
    private static readonly ProjectiveScheme Scheme = ProjectiveScheme.DormandPrince;
    private static readonly double[] Nodes = [0, 0.2, 0.3, 0.8, 8.0 / 9, 1, 1];

    private static double Moment(double[] weights, IEnumerable<double> nodes, int power) =>
        weights.Zip(nodes, (weight, node) => weight * Math.Pow(node, power)).Sum();

    [Test]
    public void The_tableau_meets_its_quadrature_conditions()
    {
        Assert.That(Scheme.Stages.Select(row => row.Sum()), Is.EqualTo(Nodes[1..]).Within(1e-14));
        Assert.That(Enumerable.Range(1, 5).Select(k => k * Moment(Scheme.Stages[^1], Nodes, k - 1)), Is.All.EqualTo(1).Within(1e-14));
        Assert.That(Enumerable.Range(0, 4).Select(k => Moment(Scheme.ErrorWeights, Nodes, k)), Is.All.EqualTo(0).Within(1e-15));
    }

    [Test]
    public void The_slope_is_exact_for_quartics()
    {
        var times = Scheme.Times(healingTime: 3, delta: 1);
        var offsets = times.Select(time => time - times[Scheme.Anchor]);

        Assert.That(times, Is.EqualTo(new[] { 3, 3.25, 3.5, 3.75, 4 }));
        Assert.That(Enumerable.Range(0, 5).Select(k => Moment(Scheme.SlopeWeights, offsets, k)),
            Is.EqualTo(new[] { 0, 1, 0, 0, 0 }).Within(1e-14));
        Assert.That(Moment(Scheme.SlopeWeights, offsets, 5) / 120, Is.EqualTo(-1.0 / 7680).Within(1e-14));
    }
}
