using EquationFree.Solving;
using Matrix = MathNet.Numerics.LinearAlgebra.Matrix<double>;
using Vector = MathNet.Numerics.LinearAlgebra.Vector<double>;

namespace EquationFree.Specs.Core.Solving;

[Parallelizable]
[FixtureLifeCycle(LifeCycle.InstancePerTestCase)]
public class SolverSpecs
{
    private static readonly Newton Plain = new(new Stencil(Of(1e-7)), Scales: Of(1), Tolerance: 1e-12);
    private static readonly Equations IsZero = new(Matrix.Build.DenseIdentity(1), Of(0));

    [TestCase(0), TestCase(1)]
    public void Repeated_eigenvalues_are_found(double size)
    {
        var (random, values) = (new Random(1), size * Of(-0.2, -0.2, 0, 0));
        Matrix Random() => Matrix.Build.Dense(4, 4, (_, _) => random.NextDouble() - 0.5);

        var solved = Enumerable.Range(0, 2000).Select(_ => Random().QR().Q)
            .Select(turn => turn * Matrix.Build.DenseOfDiagonalVector(values) * turn.Transpose() + size * 1e-12 * Random())
            .Select(matrix => (Matrix: matrix, Found: matrix.Eigen(MathNet.Numerics.LinearAlgebra.Symmetricity.Asymmetric)));

        foreach (var (matrix, found) in solved)
        {
            Assert.That(found.EigenValues.Select(value => value.Real).Order(), Is.EqualTo(values).Within(1e-10));
            Assert.That((matrix * found.EigenVectors - found.EigenVectors * found.D).InfinityNorm(), Is.LessThan(1e-10));
        }
    }

    private readonly List<double> asked = [];

    private static Vector Of(params double[] values) => values.ToVector();

    private static Matrix Slope(double slope) => Matrix.Build.Dense(1, 1, slope);

    private BatchMap Map(Func<double, double> function) => inputs =>
    {
        asked.AddRange(inputs.Select(input => input[0]));
        var samples = inputs.Select(input => new Sample(input, input.Map(function))).ToArray();
        return samples.All(sample => sample.Output.IsFinite()) ? samples : new Failure(FailureReason.BurstFailed, "undefined");
    };

    [Test]
    public void Secant_updates_converge_faster_than_a_fixed_jacobian_would()
    {
        var root = Plain.Solve(Map(x => x * x - 2), IsZero, Of(2)).Value;

        Assert.That(root.Sample.Input[0], Is.EqualTo(Math.Sqrt(2)).Within(1e-12));
        Assert.That(root.Jacobian[0, 0], Is.EqualTo(Math.Sqrt(8)).Within(1e-4));
        Assert.That(asked, Has.Count.AtMost(9));
    }

    [Test]
    public void Rescaling_an_unknown_rescales_the_iterates()
    {
        List<double> Iterates(double size)
        {
            var (scales, iterates) = (Of(1, size), new List<double>());
            BatchMap map = inputs => inputs.Select(input =>
            {
                var (a, b) = (input[0], input[1] / size);
                iterates.Add(b);
                return new Sample(input, Of(a * a + b * b - 2, a * b * b - 1));
            }).ToArray();
            new Newton(new Stencil(scales * 1e-7), scales, 1e-9).Solve(map, new(Matrix.Build.DenseIdentity(2), Of(0, 0)), Of(1.3, size));
            return iterates;
        }

        Assert.That(Iterates(1 << 20), Has.Count.GreaterThan(5).And.EqualTo(Iterates(1)).Within(1e-9));
    }

    [Test]
    public void Damping_rescues_a_guess_from_which_full_steps_diverge_unless_told_to_stay_close()
    {
        Assert.That(Plain.Solve(Map(Math.Atan), IsZero, Of(5)).Value.Sample.Input[0], Is.Zero.Within(1e-12));
        Assert.That(asked, Has.Count.AtMost(20));
        Assert.That((Plain with { StayClose = true }).Solve(Map(Math.Atan), IsZero, Of(5)).Failure.Reason,
            Is.EqualTo(FailureReason.NotConverged));
    }

    [Test]
    public void A_step_into_the_undefined_is_shortened() =>
        Assert.That(Plain.Solve(Map(Math.Log), IsZero, Of(5)).Value.Sample.Input[0], Is.EqualTo(1).Within(1e-12));

    [Test]
    public void A_good_jacobian_saves_the_differences_and_a_bad_one_is_renewed()
    {
        Assert.That(Plain.Solve(Map(x => 2 * x - 6), IsZero, Of(1), Slope(2)).Failed, Is.False);
        Assert.That(asked, Is.EqualTo(new[] { 1, 3 }));
        Assert.That(Plain.Solve(Map(x => 2 * x - 6), IsZero, Of(1), Slope(-2)).Value.Sample.Input[0], Is.EqualTo(3).Within(1e-12));
    }

    [Test]
    public void A_residual_counts_as_zero_within_the_noise_and_no_further()
    {
        var noisy = Plain with { Noise = Of(0.01) };

        Assert.That(noisy.Solve(Map(x => x), IsZero, Of(0.009)).Value.Sample.Input[0], Is.EqualTo(0.009));
        Assert.That(noisy.Solve(Map(x => x), IsZero, Of(0.011)).Value.Sample.Input[0], Is.Zero.Within(1e-9));
    }

    [Test]
    public void What_has_no_root_is_never_a_solution()
    {
        Assert.That(Plain.Solve(Map(x => x * x + 1), IsZero, Of(2)).Failure.Reason, Is.EqualTo(FailureReason.NotConverged));
        Assert.That(Plain.Solve(Map(_ => 1), IsZero, Of(2)).Failure.Reason, Is.EqualTo(FailureReason.Singular));
        Assert.That(Plain.Solve(Map(x => x < 1 ? double.NaN : x), IsZero, Of(1)).Failure.Reason, Is.EqualTo(FailureReason.BurstFailed));
        Assert.That(Plain.Solve(Map(x => x > 1 ? double.NaN : x), IsZero, Of(1)).Failure.Reason, Is.EqualTo(FailureReason.BurstFailed));
        Assert.That((Plain with { MaxIterations = 2 }).Solve(Map(x => x * x - 2), IsZero, Of(2)).Failure.Message,
            Does.Contain("in 2 iter"));
    }

    [Test]
    public void Nothing_is_asked_beyond_the_bounds()
    {
        var bounded = Plain with { Stencil = Plain.Stencil with { Bounds = new Box([1], [2]) } };

        Assert.That(bounded.Solve(Map(x => x), IsZero, Of(3)).Failure.Reason, Is.EqualTo(FailureReason.OutOfBounds));
        Assert.That(asked, Is.All.InRange(1, 2));
    }

    [TestCase(false, 1.5, new[] { 1.75 }, 3.25)]
    [TestCase(false, 2.0, new[] { 1.75 }, 3.75)]
    [TestCase(true, 1.25, new[] { 1.5, 1 }, 2.5)]
    [TestCase(true, 1.0, new[] { 1.25, 1.5 }, 2)]
    [TestCase(true, 2.0, new[] { 1.75, 1.5 }, 4)]
    public void A_stencil_turns_away_from_a_bound_and_keeps_its_order(bool secondOrder, double x, double[] points, double slope)
    {
        var jacobian = new Stencil(Of(0.25), secondOrder, new Box([1], [2])).Jacobian(Map(y => y * y), new Sample(Of(x), Of(x * x)));

        Assert.That(asked, Is.EqualTo(points));
        Assert.That(jacobian.Value[0, 0], Is.EqualTo(slope));
    }

    [Test]
    public void A_central_quotient_at_the_edge_of_the_domain_is_taken_from_above()
    {
        var jacobian = new Stencil(Of(0.25), SecondOrder: true)
            .Jacobian(Map(x => x < 0 ? double.NaN : x + x * x), new Sample(Of(0), Of(0)));

        Assert.That(jacobian.Value[0, 0], Is.EqualTo(1));
    }

    [Test]
    public void Staying_close_renews_a_stale_jacobian_once_but_not_after_a_failed_burst()
    {
        var close = Plain with { StayClose = true };

        Assert.That(close.Solve(Map(x => 2 * x - 6), IsZero, Of(1), Slope(-2)).Value.Sample.Input[0], Is.EqualTo(3).Within(1e-12));
        Assert.That(close.Solve(Map(x => x < 0 ? double.NaN : 2 * x - 6), IsZero, Of(1), Slope(-2)).Failed);

        // The Jacobian is taken at the guess, and not again when the steps stop shrinking.
        asked.Clear();
        Assert.That(close.Solve(Map(x => x * x + 1), IsZero, Of(3)).Failed);
        Assert.That(asked.Zip(asked.Skip(1), (a, b) => b - a).Count(move => Math.Abs(move - 1e-7) < 1e-9), Is.EqualTo(1));
    }

    [Test]
    public void A_secant_across_little_more_than_the_noise_leaves_the_jacobian_alone() =>
        Assert.That((Plain with { Noise = Of(0.01) }).Solve(Map(x => x), IsZero, Of(0.1), Slope(1.05)).Value.Jacobian[0, 0],
            Is.EqualTo(1.05));

    [Test]
    public void One_entry_that_is_not_finite_spoils_the_whole()
    {
        Assert.That(Of(1, double.NaN).IsFinite(), Is.False);
        Assert.That(Of(1, double.NaN).ToRowMatrix().IsFinite(), Is.False);
    }
}
