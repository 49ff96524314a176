using System.Numerics;
using EquationFree.Studies.Paper.Direct;
using EquationFree.Studies.Paper.Direct.Waves;
using EquationFree.Verification.Claims;
using MathNet.Numerics;

namespace EquationFree.Specs.Studies.Paper.Direct;

[Parallelizable(ParallelScope.All)]
public class TravellingWaveSpecs
{
    private static readonly DirectBranch Branch = new(new Road());

    private static IEnumerable<TestCaseData> ReferenceFolds =>
        ReferenceData.Folds.Select(fold => new TestCaseData(fold.H, fold.Cars, fold.V0, fold.Sigma));

    private static void Covers(Quantity measured, double truth, double rounding, double widest)
    {
        Assert.That(measured.Value, Is.EqualTo(truth).Within(measured.Error + rounding));
        Assert.That(measured.Error, Is.InRange(double.Epsilon, widest));
    }

    private static double Distance(IEnumerable<double> left, IEnumerable<double> right) => left.Zip(right, (a, b) => Math.Abs(a - b)).Max();

    [Test]
    public void The_branch_matches_the_reference_within_its_stated_error()
    {
        Assert.That(ReferenceData.Branch.Count(), Is.EqualTo(76));
        foreach (var row in ReferenceData.Branch)
            Covers(Branch.V0(row.Sigma), row.V0, ReferenceData.Rounding(row.V0), widest: 1e-8);
    }

    [Test]
    public void A_change_of_a_millionth_in_tau_leaves_the_stated_error()
    {
        var wrong = new DirectBranch(new Road { InverseTau = 1.7 * (1 + 1e-6) });
        var distances = ReferenceData.Branch.Select(row => Math.Abs(wrong.V0(row.Sigma).Value - row.V0));
        Assert.That(distances, Is.All.GreaterThan(wrong.V0(0.1).Error));
    }

    [TestCase(0.884, 0.19104153)]
    [TestCase(0.9, 0.28764557)]
    [TestCase(0.91, 0.33227562)]
    public void The_stable_jam_is_found_from_v0(double v0, double sigma) => Covers(Branch.StableSigma(v0), sigma, 5e-9, 1e-8);

    [Test]
    public void The_unstable_jam_is_found_from_v0() => Covers(Branch.UnstableSigma(0.884), 0.0514566, 5e-8, 1e-8);

    [Test]
    public void Both_jams_are_found_right_beside_the_fold()
    {
        var fold = Folds.MainFold(new Road());
        Assert.That(Branch.StableSigma(fold.V0.Value + 1e-8).Value - fold.Sigma.Value, Is.InRange(1e-5, 2e-4));
        Assert.That(fold.Sigma.Value - Branch.UnstableSigma(fold.V0.Value + 1e-8).Value, Is.InRange(1e-5, 2e-4));
    }

    [Test]
    public void What_the_branch_does_not_hold_is_unknown()
    {
        Quantity[] beyond =
        [
            Branch.StableSigma(0.87), Branch.StableSigma(1), Branch.StableSigma(double.NaN), Branch.UnstableSigma(0.9),
            Branch.V0(-0.01), Branch.V0(0.5), Branch.V0(double.NaN), new DirectBranch(new Road(30)).UnstableSigma(0.884),
        ];
        Assert.That(beyond.Select(quantity => quantity.IsKnown), Is.All.False);
    }

    [TestCaseSource(nameof(ReferenceFolds))]
    public void The_main_fold_matches_the_reference_within_its_stated_error(double h, int cars, double v0, double sigma)
    {
        var fold = Folds.MainFold(new Road(cars, h));
        Covers(fold.V0, v0, ReferenceData.Rounding(v0), 1e-9);
        Covers(fold.Sigma, sigma, ReferenceData.Rounding(sigma), 1e-7);
    }

    [TestCase(44, 1.666)]
    [TestCase(37, 0.3536)]
    public void The_error_of_a_fold_covers_its_distance_from_one_with_twice_the_modes(int cars, double h)
    {
        var fold = Folds.MainFold(new Road(cars, h));
        var near = TravellingWave.AtOnset(new Road(cars, h)).MoveTo(1.001 * fold.Sigma.Value);
        var fine = Folds.Root(near.WithModes(2 * near.Modes), 0.999 * fold.Sigma.Value, wave => wave.Slope);
        Covers(fold.V0, fine.V0, 0, 1e-8);
        Covers(fold.Sigma, fine.Sigma, 0, 1e-7);
    }

    [Test]
    public void A_dip_in_the_slope_right_beside_a_crest_does_not_stop_the_search() =>
        Assert.That(Folds.All(new Road(115, 1.0450274), greatestSigma: 0.1), Is.Empty);

    [TestCase(30, 1.2)]
    [TestCase(60, 1.1027)]
    [TestCase(60, 1.0)]
    [TestCase(3, 1.2)]
    public void A_small_ring_or_an_h_below_the_cusp_has_no_fold(int cars, double h) => Assert.That(Folds.All(new Road(cars, h)), Is.Empty);

    [Test]
    public void Two_folds_closer_together_than_a_step_are_both_found()
    {
        var folds = Folds.All(new Road(60, 1.10275)).ToList();
        Assert.That(folds.Select(fold => fold.IsMain), Is.EqualTo(new[] { false, true }));
        Assert.That(folds[1].Sigma.Value - folds[0].Sigma.Value, Is.InRange(1e-4, 1e-3));
    }

    [Test]
    public void A_fold_beyond_the_end_of_the_search_is_found_while_v0_still_falls() =>
        Assert.That(Folds.MainFold(new Road(), greatestSigma: 0.05).Sigma.Value, Is.EqualTo(0.1230391).Within(1e-7));

    [TestCase(60, 60, 1.2, 1.7, 0.3)]
    [TestCase(25, 40, 1.3, 1.1, 0.4)]
    [TestCase(90, 70, 1.1, 2.5, 0.15)]
    public void A_simulation_from_the_wave_stays_on_it(int cars, double length, double h, double inverseTau, double sigma)
    {
        var wave = TravellingWave.AtOnset(new Road(cars, h) { Length = length, InverseTau = inverseTau }).MoveTo(sigma).Refined().Refined();
        double[] After(double v0) => wave.Road.RingAt(v0).States(wave.State(), [50], 1e-12, default)[0];
        Assert.That(Distance(After(wave.V0), wave.State(50)), Is.LessThan(1e-8));
        Assert.That(Distance(After(wave.V0 * 1.0001), wave.State(50)), Is.GreaterThan(1e-5));
        Assert.That(wave.Road.RingAt(wave.V0).Sigma(wave.State()), Is.EqualTo(sigma).Within(1e-6));
    }

    [Test]
    public void The_slope_is_the_derivative_of_v0([Values(0.003, 0.05, 0.3)] double sigma)
    {
        var wave = Branch.WaveAt(sigma).Refined();
        Assert.That(wave.Slope, Is.EqualTo((wave.MoveTo(sigma + 1e-6).V0 - wave.MoveTo(sigma - 1e-6).V0) / 2e-6).Within(1e-7));
    }

    [Test]
    public void A_Floquet_vector_evolves_by_its_exponent([Values(0, 1, 2)] int index)
    {
        const double Push = 1e-5;
        var spectrum = new FloquetSpectrum(Branch.WaveAt(0.19).Refined().Refined());
        var (wave, vector) = (spectrum.Wave, spectrum.Vector(index));
        double[] After(double push) =>
            wave.Road.RingAt(wave.V0).States([.. wave.State().Zip(vector, (u, v) => u + push * v.Real)], [wave.Period], 1e-13, default)[0];
        var evolved = After(Push).Zip(After(-Push), (forward, back) => (forward - back) / (2 * Push)).ToList();
        var multiplier = Complex.Exp(spectrum.Exponents[index] * wave.Period);
        Assert.That(Distance(evolved, vector.Select(value => (multiplier * value).Real)), Is.LessThan(1e-6));
        Assert.That(Distance(evolved, vector.Select(value => value.Real)), Is.GreaterThan(1e-3));
    }

    // From the monodromy matrix, by SciPy, with both zero exponents projected out. Here branch.csv has only two or three right digits.
    [TestCase(0.001, -4.20257e-9)]
    [TestCase(0.003, -2.657062e-8)]
    [TestCase(0.005, -1.681202e-8)]
    [TestCase(0.006, 2.682324e-8)]
    public void The_slow_exponent_is_resolved_beside_the_zero_ones(double sigma, double exponent) =>
        Covers(new Orbit(Branch.WaveAt(sigma)).Measure(spectrum => spectrum.Slow), exponent, 1e-14, 1e-12);

    [Test]
    public void A_request_without_an_answer_is_refused()
    {
        Assert.That(() => Branch.WaveAt(-0.1), Throws.InstanceOf<ArgumentOutOfRangeException>());
        Assert.That(() => Branch.WaveAt(double.NaN), Throws.InstanceOf<ArgumentOutOfRangeException>());
        Assert.That(() => TravellingWave.AtOnset(new Road(2)), Throws.InstanceOf<ArgumentOutOfRangeException>());
        Assert.That(() => new FloquetSpectrum(Branch.Waves[0]), Throws.InstanceOf<ArgumentOutOfRangeException>());
        Assert.That(() => TravellingWave.AtOnset(new Road { InverseTau = double.NaN }), Throws.InstanceOf<NonConvergenceException>());
        Assert.That(() => Folds.FindCusp(new Road(), 1.15, 1.2), Throws.InstanceOf<NonConvergenceException>());
    }
}
