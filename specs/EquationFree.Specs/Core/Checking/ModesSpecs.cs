using EquationFree.Checking;
using Complex = System.Numerics.Complex;
using Vector = MathNet.Numerics.LinearAlgebra.Vector<double>;

namespace EquationFree.Specs.Core.Checking;

/// <summary>The multipliers in a course that is made of known ones.</summary>
[Parallelizable(ParallelScope.All)]
public sealed class ModesSpecs
{
    [Test]
    public void Each_is_found_within_its_error(
        [Values(2, 3, 5, 300)] int values, [Values(1e-13, 1e-8)] double noise, [Range(1, 5)] int seed)
    {
        Complex[] truth = [Complex.FromPolarCoordinates(1.01, 0.7), Complex.FromPolarCoordinates(1.01, -0.7), 0.4];

        var modes = Modes.In(Course(truth, values, noise, seed), noise * Math.Sqrt(values));

        Assert.That((modes.Multipliers.Count, modes.AreAll), Is.EqualTo((3, true)));
        foreach (var mode in modes.Multipliers)
            Assert.That(mode.Error, Is.InRange(truth.Min(exact => (exact - mode.Value).Magnitude), 3e3 * noise));
    }

    [Test]
    public void A_mode_that_one_variable_hides_is_found() => Assert.That(
        Modes.In(Course([0.99, 0.3], values: 1, noise: 0, seed: 1), 1e-15).Multipliers.Select(mode => mode.Value.Real).Order(),
        Is.EqualTo(new[] { 0.3, 0.99 }).Within(1e-9));

    [Test]
    public void With_more_modes_than_looks_the_errors_say_so()
    {
        Complex[] truth = [.. Enumerable.Range(0, 30).Select(k => Complex.FromPolarCoordinates(0.9, Math.Tau * k / 30))];

        var modes = Modes.In(Course(truth, values: 100, noise: 0, seed: 1), 1e-14);

        Assert.That(modes.Multipliers, Has.Count.EqualTo(12));
        Assert.That(modes.Multipliers.Select(mode => mode.Error - truth.Min(exact => (exact - mode.Value).Magnitude)), Is.All.Positive);
    }

    [TestCase(0.02, 1), TestCase(5, 0)]
    public void Under_much_noise_a_mode_may_be_missing(double noise, int found)
    {
        var modes = Modes.In(Course([0.9], values: 3, noise: 0, seed: 1), noise);

        Assert.That((modes.Multipliers.Count, modes.AreAll), Is.EqualTo((found, false)));
    }

    private static List<Vector> Course(Complex[] multipliers, int values, double noise, int seed)
    {
        var random = new Random(seed);
        var shapes = Array.ConvertAll(multipliers, _ => Enumerable.Range(0, values)
            .Select(_ => Complex.FromPolarCoordinates(0.5 + random.NextDouble(), Math.Tau * random.NextDouble())).ToArray());
        return [.. Enumerable.Range(0, Modes.WindowsFor(values) + 1).Select(look => Vector.Build.Dense(values, i =>
            multipliers.Zip(shapes, (multiplier, shape) => (shape[i] * Complex.Pow(multiplier, look)).Real).Sum()
            + noise * (2 * random.NextDouble() - 1)))];
    }
}
