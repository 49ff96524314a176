using EquationFree.Integration;
using EquationFree.Simulators.Traffic;

namespace EquationFree.Specs.Simulators.Traffic;

[Parallelizable(ParallelScope.All)]
public class RingIntegratorSpecs
{
    private static readonly int[] Widths = [512, 256, 128];

    // Fewer cars than lanes, uneven stretches, a last tile of one row, and many tiles.
    [TestCase(3), TestCase(7), TestCase(8), TestCase(9), TestCase(31), TestCase(60), TestCase(96), TestCase(97), TestCase(104),
        TestCase(301)]
    public void Every_width_agrees_with_the_plain_equations_and_with_the_others_to_the_bit(int cars)
    {
        var ring = new Ring { Cars = cars, Length = 1.1 * cars };
        var start = RoughState(ring, seed: cars);

        foreach (var tolerance in new[] { 1e-10, 1e-16 })
        {
            var ends = Widths.Select(bits => OnKernel(ring, start, 30, tolerance, bits)).ToArray();
            Assert.That(ends[0], Is.EqualTo(ByPlainEquations(ring, start, 30)).Within(1e-9));
            Assert.That(ends, Is.All.EqualTo(ends[0]));
        }
    }

    [Test]
    public void The_error_follows_the_tolerance_for_any_parameters([Range(1, 12)] int seed, [Values(1e-5, 1e-9)] double tolerance)
    {
        var random = new Random(seed);
        double Between(double least, double greatest) => least * Math.Pow(greatest / least, random.NextDouble());
        var cars = random.Next(5, 130);
        var ring = new Ring
        {
            Cars = cars,
            Length = cars * Between(0.3, 30),
            V0 = Between(0.1, 10),
            H = Between(0.3, 3),
            InverseTau = Between(0.1, 50)
        };
        var start = RoughState(ring, seed);

        Assert.That(OnKernel(ring, start, 5, tolerance), Is.EqualTo(ByPlainEquations(ring, start, 5)).Within(10 * tolerance));
    }

    [TestCase(3), TestCase(5), TestCase(9)]
    public void A_step_has_the_order_of_its_series(int order)
    {
        var ring = new Ring();
        var start = RoughState(ring, seed: 1);
        double Error(double length)
        {
            using var kernel = new TaylorKernel<Lanes256>(ring, order);
            var end = new double[start.Length];
            kernel.Load(start);
            kernel.TryStep(length);
            kernel.Accept();
            kernel.Store(end);
            return end.Zip(ByPlainEquations(ring, start, length), (a, b) => Math.Abs(a - b)).Max();
        }

        Assert.That(Math.Log2(Error(0.2) / Error(0.1)), Is.EqualTo(order + 1).Within(0.3));
    }

    [Test]
    public void Stepping_allocates_nothing()
    {
        var ring = new Ring();
        using var integrator = new RingIntegrator(ring, TrafficLiftings.SineWave(ring, 0.2), 1e-6);
        integrator.Advance(10);

        var before = GC.GetAllocatedBytesForCurrentThread();
        integrator.Advance(1000);
        Assert.That(GC.GetAllocatedBytesForCurrentThread(), Is.EqualTo(before));
    }

    [Test]
    public void The_vector_tanh_is_right_to_round_off_everywhere()
    {
        var worst = Enumerable.Range(-30_000, 60_001).Select(i => i / 1000.0).Append(1e300).Append(-1e-300).Max(x =>
        {
            var lanes = VectorTanh.Of(Lanes128.Splat(x));
            return Math.Abs(System.Runtime.CompilerServices.Unsafe.As<Lanes128, double>(ref lanes) - Math.Tanh(x));
        });
        Assert.That(worst, Is.LessThan(1e-15));
    }

    [Test]
    public void A_state_that_is_not_finite_fails_with_a_reason()
    {
        var start = RoughState(new Ring(), seed: 1);
        start[^1] = double.NaN;
        using var integrator = new RingIntegrator(new Ring(), start, 1e-6);

        Assert.That(integrator.Advance(10)?.Reason, Is.EqualTo(FailureReason.StepTooSmall));
    }

    private static double[] RoughState(Ring ring, int seed)
    {
        var random = new Random(seed);
        return [.. TrafficLiftings.SineWave(ring, 0.2).Select(value => value + 0.4 * (random.NextDouble() - 0.5))];
    }

    private static double[] OnKernel(Ring ring, double[] start, double duration, double tolerance, int? bits = null)
    {
        using var integrator = new RingIntegrator(ring, start, tolerance, bits);
        Assert.That(integrator.Advance(duration), Is.Null);
        return integrator.State();
    }

    private static double[] ByPlainEquations(Ring ring, double[] start, double duration)
    {
        double[] state = [.. start];
        Assert.That(new RungeKutta(ring.Rate, state.Length, 1e-14).Advance(state, duration), Is.Null);
        return state;
    }
}
