using EquationFree.Integration;

namespace EquationFree.Specs.Core.Integration;

[Parallelizable(ParallelScope.All)]
public class RungeKuttaSpecs
{
    // An orbit of eccentricity 1/2, which returns to this start after 2 pi.
    private static readonly double[] Perihelion = [0.5, 0, 0, Math.Sqrt(3)];

    [Test]
    public void The_error_of_one_step_falls_with_the_ninth_power_of_its_length()
    {
        static double[] After(double time, int steps)
        {
            var (integrator, state) = (new RungeKutta(Kepler, 4, 1), new[] { 0.6, 0.5, -0.7, 0.9 });
            for (var k = 0; k < steps; k++)
                integrator.Step([.. state], time / steps, state);
            return state;
        }

        static double Error(double length) => Distance(After(length, 1), After(length, 8));
        Assert.That(Math.Log2(Error(0.12) / Error(0.06)), Is.EqualTo(9).Within(0.3));
    }

    [Test]
    public void The_error_estimate_has_the_order_that_step_control_assumes()
    {
        static double Estimate(double length) => new RungeKutta(Kepler, 4, 1).Step([0.6, 0.5, -0.7, 0.9], length, new double[4]);

        Assert.That(Math.Log2(Estimate(0.04) / Estimate(0.02)), Is.EqualTo(DormandPrince853.Order).Within(0.3));
    }

    [Test]
    public void The_error_follows_the_tolerance([Values(1e-6, 1e-9, 1e-12)] double tolerance)
    {
        double[] state = [.. Perihelion];

        Assert.That(new RungeKutta(Kepler, 4, tolerance).Advance(state, 2 * Math.PI), Is.Null);
        Assert.That(Distance(state, Perihelion), Is.InRange(tolerance / 100, 200 * tolerance));
    }

    [Test]
    public void A_solution_that_blows_up_fails_with_a_reason()
    {
        var failure = new RungeKutta((u, rate) => rate[0] = u[0] * u[0], 1, 1e-9).Advance([1.0], 2);

        Assert.That(failure?.Reason, Is.EqualTo(FailureReason.StepTooSmall));
    }

    private static void Kepler(ReadOnlySpan<double> u, Span<double> rate)
    {
        var cube = Math.Pow(double.Hypot(u[0], u[1]), 3);
        (rate[0], rate[1], rate[2], rate[3]) = (u[2], u[3], -u[0] / cube, -u[1] / cube);
    }

    private static double Distance(double[] a, double[] b) => a.Zip(b, (x, y) => Math.Abs(x - y)).Max();
}
