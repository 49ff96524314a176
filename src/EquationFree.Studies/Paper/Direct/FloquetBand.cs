using System.Numerics;
using EquationFree.Studies.Paper.Direct.Waves;
using EquationFree.Verification.Claims;
using EquationFree.Verification.Figures;
using EquationFree.Verification.Running;
using EquationFree.Verification.Tables;
using RealVector = MathNet.Numerics.LinearAlgebra.Vector<double>;

namespace EquationFree.Studies.Paper.Direct;

/// <summary>Figure 13: the Floquet exponents and vectors of the stable jam at v0 = 0.884, and the spectral gap.</summary>
internal static class FloquetBand
{
    private const int Pairs = 5, FewerCars = 30;
    private const string Source = "Section 6.2, figure 13", Figure = "fig13", Table = "floquet";
    private const string Parallel = "Nearly parallel is taken to mean within 10 degrees.";

    /// <summary>How much of the band the figure may show. Eight pairs reach to the real part -0.05.</summary>
    private static readonly int[] PairCounts = [3, Pairs, 8];

    private static readonly Experiment Experiment = new("Floquet spectrum", Run, Witness.Orbit, Witness.Branch);

    public static IReadOnlyList<Claim> Claims =>
    [
        Of("floquet.slow", "The slow time scale is of the order 1e-4.", Magnitudes.Of(1e-4),
            $"{Magnitudes.Reason} The quantity is the size of the slow Floquet exponent.").Inconclusive()
            with { Quantity = "floquet.slow.size", Source = "Section 6.2" },
        Of("floquet.lead", "A real exponent leads all the complex ones.", Expectation.AtLeast(0), "Only the order is claimed."),
        Of("floquet.band.power", "The complex exponents form a parabola: the real part falls with the square of the frequency.",
            Expectation.Within(2, 0.5), "The power must be nearer to 2 than to 1 or 3.").Inconclusive(),
        Of("floquet.band.widening", "Along the band each gap between real parts is wider than the last.", Expectation.AtLeast(1),
            "The least ratio of a gap to the one before."),
        Of("floquet.band.spacing", "The frequencies lie closer together for 60 cars than for 30.", Expectation.AtMost(1),
            "The ratio of the mean spacings of five pairs."),
        Of("floquet.gap", "The spectral gap is far narrower than figure 7 suggests, and too narrow for the theorem.",
            Expectation.Between(1, 10), "A large separation of time scales would be at least an order of magnitude."),
        Of("floquet.epsilon", "The time scales are separated by epsilon of about 1e-4.", Magnitudes.Of(1e-4), Magnitudes.Reason)
            .Ours().Refuted() with { Source = "Section 5.2", WithdrawnIn = "section 6.2" },
        Of("floquet.vectors.angle", "Floquet vectors 1 and 2 are nearly parallel.", Expectation.AtMost(10), Parallel),
        Of("floquet.vectors.amplitude_angle", "Less its part along vector 1, vector 2 points along a change of the jam's amplitude.",
            Expectation.AtMost(10), Parallel),
        Of("floquet.vectors.refining", "Along the band, each complex vector varies faster in space than the last.", Expectation.AtLeast(1),
            "The least ratio of a vector's root-mean-square wavenumber to that of the one before, over five pairs."),
    ];

    /// <param name="notebook">Where the results go.</param>
    /// <param name="orbit">The stable jam.</param>
    /// <param name="unstable">The unstable jam at the same v0.</param>
    /// <param name="fewerCars">The size of the other ring.</param>
    public static void Measure(Notebook notebook, Orbit orbit, Orbit unstable, int fewerCars = FewerCars)
    {
        var shortRoad = orbit.Wave.Road with { Cars = fewerCars, Length = fewerCars };
        var fewer = new Orbit(TravellingWave.AtOnset(shortRoad).MoveTo(orbit.Wave.Sigma));
        var (slow, next) = (orbit.Measure(spectrum => spectrum.Slow), orbit.Measure(spectrum => spectrum.Band[0].Real));
        Quantity Span(Orbit of) => of.Measure(spectrum => spectrum.Band[Pairs - 1].Imaginary);
        notebook.Record("floquet.slow", slow);
        notebook.Record("floquet.next", next);
        notebook.Record("floquet.next.frequency", orbit.Measure(spectrum => spectrum.Band[0].Imaginary));
        notebook.Record("floquet.third", orbit.Measure(spectrum => spectrum.Band[1].Real));
        notebook.Record("floquet.third.frequency", orbit.Measure(spectrum => spectrum.Band[1].Imaginary));
        notebook.Record("floquet.lead", orbit.Measure(spectrum => Lead(spectrum.Exponents)));
        notebook.Record("floquet.gap", next.Over(slow));
        notebook.Record("floquet.epsilon", slow.Over(next));
        notebook.Vary("floquet.slow.size",
            [new("the stable jam", slow.Size()), new("the unstable jam", unstable.Measure(spectrum => spectrum.Slow).Size())]);
        notebook.Vary("floquet.band.power", PairCounts.Select(pairs => new Interpretation($"{pairs} pairs", Power(orbit.Spectrum, pairs))));
        notebook.Vary("floquet.band.widening", PairCounts.Select(pairs =>
            new Interpretation($"{pairs} pairs", orbit.Measure(spectrum => LeastRatio(Gaps(spectrum, pairs))))));
        notebook.Record("floquet.band.spacing", Span(orbit).Over(Span(fewer)));
        notebook.Record("floquet.vectors.angle", orbit.Measure(spectrum => Degrees(Real(spectrum.TimeShift), Real(spectrum.Vector(0)))));
        notebook.Record(
            "floquet.vectors.amplitude_angle", orbit.Measure(of => AmplitudeAngle(of.Wave, of.TimeShift, of.Vector(0))));
        notebook.Record(
            "floquet.vectors.refining", orbit.Measure(spectrum => Refining(Enumerable.Range(1, Pairs).Select(spectrum.Vector))));

        var gap = $"On the stable jam at v0 = {orbit.Wave.V0:f3} the slow Floquet exponent is {slow.Value:0.000e0} and the next has the "
            + $"real part {next.Value:0.000e0}, so the time scales differ by a factor of {next.Value / slow.Value:f1}. Part of a lifting's "
            + $"error takes {-1 / next.Value:f0} units of time to fall by a factor of e, against a healing time of 300. Section 5.2 "
            + "first estimates a factor of 10,000. In section 6.2 the authors withdraw that, find the narrow gap, and say that the "
            + "theorem's conditions are not met. Their conclusions rest on those slow modes carrying little of the error, which holds.";
        notebook.Remark("floquet.epsilon", gap);
        notebook.Remark("floquet.slow.size", "The rate varies along the branch, and the text names no jam. These are the two at "
            + $"v0 = {orbit.Wave.V0:f3}; the exponent of the stable one is {slow.Value:0.00e0}.");
        notebook.Remark("floquet.band.power", "The band does bend like a parabola, but its power is below 2 and falls along it. The "
            + "verdict depends on how much of the band the figure shows.");
        notebook.Remark(
            "floquet.band.spacing", $"Thirty cars have no jam at this v0. Theirs is the one of equal sigma, at v0 = {fewer.Wave.V0:f4}.");
        var headline = $"The spectral gap is narrow, as the authors say: a factor of {next.Value / slow.Value:f1}";
        notebook.Record(new Finding(headline, gap) { Weight = 1 });
        var rows = new[] { orbit, fewer }
            .SelectMany(of => Leading(of.Spectrum).Select(exponent => (of.Wave.Road.Cars, Exponent: exponent))).ToList();
        notebook.Record(Table, new Table(
            Column.Of("cars", rows.Select(row => (double)row.Cars)),
            Column.Of("real", rows.Select(row => row.Exponent.Real)),
            Column.Of("imaginary", rows.Select(row => row.Exponent.Imaginary))));
        notebook.Record(Draw(orbit.Spectrum, fewer.Spectrum));
    }

    /// <summary>By how much the greatest real exponent exceeds the real parts of the complex ones.</summary>
    public static double Lead(IReadOnlyList<Complex> exponents) =>
        exponents.Where(z => z.Imaginary == 0).Max(z => z.Real) - exponents.Where(z => z.Imaginary != 0).Max(z => z.Real);

    /// <summary>The angle between a vector and the change from one jam of the branch to the next, both less the shift in time.</summary>
    public static double AmplitudeAngle(TravellingWave wave, Complex[] timeShift, Complex[] vector)
    {
        // The two jams differ in v0, so speeds are left out.
        const double Step = 1e-5;
        RealVector Headways(IEnumerable<double> state) => RealVector.Build.Dense([.. state.Take(wave.Road.Cars)]);
        var shift = Headways(Real(timeShift)).Normalize(2);
        var change = Headways(wave.MoveTo(wave.Sigma + Step).State()) - Headways(wave.MoveTo(wave.Sigma - Step).State());
        return Degrees(Orthonormal(Headways(Real(vector)), shift), Orthonormal(change, shift));
    }

    /// <summary>The least factor by which the headways of a vector are rougher than those of the one before.</summary>
    public static double Refining(IEnumerable<Complex[]> vectors) =>
        LeastRatio(vectors.Select(vector => Roughness(vector[..(vector.Length / 2)])));

    private static void Run(Notebook notebook)
    {
        var (orbit, branch) = (notebook.ResultOf(Witness.Orbit), notebook.ResultOf(Witness.Branch));
        Measure(notebook, orbit, new Orbit(branch.WaveAt(branch.UnstableSigma(orbit.Wave.V0).Value)));
    }

    private static Claim Of(string id, string says, Expectation expectation, string reason) =>
        new(id, says, Experiment, expectation) { Source = Source, Figure = Figure, Table = Table, ToleranceReason = reason };

    private static List<Complex> Leading(FloquetSpectrum spectrum, int pairs = Pairs) => [.. spectrum.Exponents.Take(pairs + 1)];

    private static IEnumerable<double> Gaps(FloquetSpectrum spectrum, int pairs) =>
        Leading(spectrum, pairs).Zip(Leading(spectrum, pairs).Skip(1), (exponent, next) => exponent.Real - next.Real);

    private static double LeastRatio(IEnumerable<double> values)
    {
        var list = values.ToList();
        return list.Zip(list.Skip(1), (value, next) => next / value).Min();
    }

    private static Quantity Power(FloquetSpectrum spectrum, int pairs)
    {
        var band = spectrum.Band.Take(pairs).ToList();
        return PowerLaw.Of([.. band.Select(exponent => exponent.Imaginary)], [.. band.Select(exponent => spectrum.Slow - exponent.Real)]);
    }

    private static RealVector Real(Complex[] vector) => RealVector.Build.Dense([.. vector.Select(value => value.Real)]);

    private static RealVector Orthonormal(RealVector vector, RealVector unit) => (vector - unit * vector * unit).Normalize(2);

    private static double Degrees(RealVector unit, RealVector other) => double.RadiansToDegrees(Math.Acos(Math.Abs(unit * other)));

    // The size of the differences from car to car, relative to that of the values.
    private static double Roughness(Complex[] headways)
    {
        var differences = headways.Select((value, car) => headways[(car + 1) % headways.Length] - value);
        return Math.Sqrt(differences.Sum(value => Math.Pow(value.Magnitude, 2)) / headways.Sum(value => Math.Pow(value.Magnitude, 2)));
    }

    private static Figure Draw(FloquetSpectrum spectrum, FloquetSpectrum fewer)
    {
        const double Leftmost = -0.05, Size = 0.3;
        static Series Exponents(FloquetSpectrum of, Marker marker) => new(
            $"N = {of.Wave.Road.Cars}",
            [.. of.Exponents.Union(of.Band.Select(Complex.Conjugate)).Append(0)
                .Where(z => z.Real > Leftmost).Select(z => (z.Real, z.Imaginary))],
            Line.None,
            marker);
        var (state, cars) = (RealVector.Build.Dense(spectrum.Wave.State()), spectrum.Wave.Road.Cars);
        Series Perturbed(string label, RealVector vector, Line line) =>
            new(label, Enumerable.Range(cars / 2, cars).Select(car => state[car % cars] + Size * vector[car % cars]).ByCar(), line);
        var jam = Perturbed("jam", 0 * state, Line.Dotted) with { Colour = Series.Black };
        Panel Profiles(params Series[] perturbed) => new(new Axis("car"), new Axis("headway"), [.. perturbed, jam]);
        Panel Plane(Axis real, Axis imaginary) => new(real, imaginary, Exponents(spectrum, Marker.Dot), Exponents(fewer, Marker.Circle));
        var (real, imaginary) = (new Axis("real part"), new Axis("imaginary part"));
        return new Figure(
            Figure,
            "The paper's figure 13. (a) Floquet exponents of the stable jam at v0 = 0.884, and of a jam of 30 cars with the same sigma. "
            + "(b) Those nearest to zero. (c, d) The jam with 0.3 times a Floquet vector of length one added: vector 2 is made "
            + "orthogonal to vector 1, and of the complex vectors 3 and 5 the real part is taken.",
            Plane(real, imaginary),
            Plane(real with { Range = (-0.005, 0.0005) }, imaginary with { Range = (-0.025, 0.025) }),
            Profiles(
                Perturbed("vector 1", Real(spectrum.TimeShift), Line.Solid),
                Perturbed("vector 2", Orthonormal(Real(spectrum.Vector(0)), Real(spectrum.TimeShift)), Line.Dashed)),
            Profiles(
                Perturbed("vector 3", Real(spectrum.Vector(1)), Line.Solid) with { Colour = 2 },
                Perturbed("vector 5", Real(spectrum.Vector(2)), Line.Dashed) with { Colour = 3 }));
    }
}
