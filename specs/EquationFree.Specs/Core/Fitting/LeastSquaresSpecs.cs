using EquationFree.Fitting;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace EquationFree.Specs.Core.Fitting;

[Parallelizable(ParallelScope.All)]
public class LeastSquaresSpecs
{
    private static readonly Monomials Terms = Monomials.In(2);

    private static readonly List<double[]> Points = [.. Enumerable.Range(0, 100).Select(k => new[] { k / 10 / 4.5 - 1, k % 10 / 4.5 - 1 })];

    private static readonly int[] Groups = [.. Points.Select((_, k) => k % Replicas.Count)];

    [TestCase(2, 10, 15), TestCase(3, 20, 35), TestCase(8, 45, 165), TestCase(15, 16, 136), TestCase(40, 41, 81)]
    public void The_degree_falls_as_the_coordinates_grow(int size, int fitted, int tested) =>
        Assert.That((Monomials.In(size).Fitted, Monomials.In(size).Count), Is.EqualTo((fitted, tested)));

    [Test]
    public void Replicas_give_the_standard_error_although_the_noise_varies_tenfold()
    {
        var (fit, random) = (new LeastSquares(Terms.Columns(Points, Terms.Count)), new Random(1));
        var corner = Terms.At([0.8, 0.8], Terms.Fitted);

        var estimates = Enumerable.Range(0, 2000).Select(_ =>
        {
            double[] response = [.. Points.Select(x => x[0] * x[1] * x[1] + Normal.Sample(random, 0, 0.55 + 0.45 * x[0]))];
            return Replicas.Of(Vector(fit.WithReplicas(response, 0, Terms.Fitted, Groups).Select(corner.Dot)));
        }).ToList();

        var scatter = estimates.Select(estimate => estimate.Value).StandardDeviation();
        Assert.That(estimates.Average(estimate => estimate.Value), Is.EqualTo(0.512).Within(0.1 * scatter));
        Assert.That(estimates.Select(estimate => estimate.StandardError).RootMeanSquare(), Is.EqualTo(scatter).Within(10).Percent);
    }

    [TestCase(0, 0.0, 0.07), TestCase(1, 0.99, 1)]
    public void The_test_of_fit_fires_on_a_quartic_and_seldom_on_noise(double quartic, double least, double most)
    {
        var (fit, random) = (new LeastSquares(Terms.Columns(Points, Terms.Count)), new Random(1));

        var share = Enumerable.Range(0, 1000).Average(_ =>
            fit.Test([.. Points.Select(x => quartic * Math.Pow(x[0], 4) + Normal.Sample(random, 0, 0.1))], Terms.Fitted, 0).Chance < 0.05
                ? 1.0
                : 0);

        Assert.That(share, Is.InRange(least, most));
    }

    [Test]
    public void A_misfit_beyond_its_noise_goes_into_the_error_bar_twice()
    {
        double[] noise = [.. Enumerable.Repeat(0.0, Replicas.Count - 1), 0.01];

        var (fitting, biased) =
            (FitError.Of(Vector([5, .. noise]), Vector([0.005, .. noise])), FitError.Of(Vector([5, .. noise]), Vector([1, .. noise])));

        Assert.That((fitting.Bias, fitting.IsMostlyBias, biased.IsMostlyBias), Is.EqualTo((0.0, false, true)));
        Assert.That(biased.Width - fitting.Width, Is.EqualTo(1.98).Within(1e-12));
    }

    private static MathNet.Numerics.LinearAlgebra.Vector<double> Vector(IEnumerable<double> values) =>
        MathNet.Numerics.LinearAlgebra.Vector<double>.Build.DenseOfEnumerable(values);
}
