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

    private static readonly Experiment Experiment = new(
        "Floquet spectrum", notebook => Run(notebook, notebook.ResultOf(Witness.Orbit)), Witness.Orbit);

    public static IReadOnlyList<Claim> Claims =>
    [
        Of("floquet.slow", "The slow time scale, a real exponent close to zero, is of the order 1e-4.", Expectation.Between(-1e-3, -1e-5),
            "An order of magnitude is held to a factor of ten."),
        Of("floquet.lead", "That real exponent leads all the complex ones.", Expectation.AtLeast(0), "Only the order is claimed."),
        Of("floquet.band.power", "Behind it they form a parabola: the real part falls with the square of the frequency.",
            Expectation.Within(2, 0.5), "The power, fitted to five pairs, must be nearer to 2 than to 1 or 3."),
        Of("floquet.band.widening", "Along the band each gap between real parts is wider than the last.", Expectation.AtLeast(1),
            "The least ratio of a gap to the one before, over five pairs."),
        Of("floquet.band.spacing", "The frequencies lie closer together for 60 cars than for 30.", Expectation.AtMost(1),
            "The ratio of the mean spacings of five pairs."),
        Of("floquet.gap", "The spectral gap is much narrower than the factor of 10,000 that figure 7 suggests.", Expectation.AtMost(1000),
            "Much narrower is taken to mean by a factor of ten or more."),
        Of("floquet.epsilon", "The time scales are separated by epsilon of about 1e-4.", Expectation.Between(1e-5, 1e-3),
            "An order of magnitude is held to a factor of ten.") with { Source = "Section 5.2", ExpectedVerdict = Verdict.Refuted },
        Of("floquet.vectors.angle", "Floquet vectors 1 and 2 are nearly parallel.", Expectation.AtMost(10), Parallel),
        Of("floquet.vectors.amplitude_angle", "Less its part along vector 1, vector 2 points along a change of the jam's amplitude.",
            Expectation.AtMost(10), Parallel),
        Of("floquet.vectors.refining", "Along the band, each complex vector varies faster in space than the last.", Expectation.AtLeast(1),
            "The least ratio of a vector's root-mean-square wavenumber to that of the one before, over five pairs."),
    ];

    public static void Run(Notebook notebook, Orbit orbit)
    {
        var shortRoad = orbit.Wave.Road with { Cars = FewerCars, Length = FewerCars };
        var fewer = new Orbit(TravellingWave.AtOnset(shortRoad).MoveTo(orbit.Wave.Sigma));
        var (slow, next) = (orbit.Measure(spectrum => spectrum.Slow), orbit.Measure(spectrum => spectrum.Band[0].Real));
        Quantity Span(Orbit of) => of.Measure(spectrum => spectrum.Band[Pairs - 1].Imaginary);
        notebook.Record("floquet.slow", slow);
        notebook.Record("floquet.next", next);
        notebook.Record("floquet.next.frequency", orbit.Measure(spectrum => spectrum.Band[0].Imaginary));
        notebook.Record("floquet.third", orbit.Measure(spectrum => spectrum.Band[1].Real));
        notebook.Record("floquet.third.frequency", orbit.Measure(spectrum => spectrum.Band[1].Imaginary));
        notebook.Record("floquet.lead", slow.Minus(next));
        notebook.Record("floquet.gap", next.Over(slow));
        notebook.Record("floquet.epsilon", slow.Over(next));
        notebook.Record("floquet.band.power", Power(orbit.Spectrum));
        notebook.Record("floquet.band.widening", orbit.Measure(spectrum => LeastRatio(Gaps(spectrum))));
        notebook.Record("floquet.band.spacing", Span(orbit).Over(Span(fewer)));
        notebook.Record("floquet.vectors.angle", orbit.Measure(spectrum => Degrees(Real(spectrum.TimeShift), Real(spectrum.Vector(0)))));
        notebook.Record("floquet.vectors.amplitude_angle", orbit.Measure(AmplitudeAngle));
        notebook.Record("floquet.vectors.refining", orbit.Measure(spectrum => LeastRatio(Roughnesses(spectrum))));

        var gap = $"On the stable jam at v0 = {orbit.Wave.V0:f3} the slow Floquet exponent is {slow.Value:0.000e0} and the next has the "
            + $"real part {next.Value:0.000e0}, so the time scales differ by a factor of {next.Value / slow.Value:f1}. Part of a lifting's "
            + $"error takes {-1 / next.Value:f0} units of time to fall by a factor of e, against a healing time of 300. The authors find "
            + "the narrow gap themselves in section 6.2, without a number, and concede that the theorem's conditions are not met. Their "
            + "conclusions rest not on epsilon but on those slow modes carrying little of the error.";
        notebook.Remark("floquet.epsilon", gap);
        notebook.Remark(
            "floquet.band.spacing", $"Thirty cars have no jam at this v0. Theirs is the one of equal sigma, at v0 = {fewer.Wave.V0:f4}.");
        notebook.Record(new Finding($"The spectral gap is a factor of {next.Value / slow.Value:f1}, not 10,000", gap) { Weight = 1 });
        var rows = new[] { orbit, fewer }
            .SelectMany(of => Leading(of.Spectrum).Select(exponent => (of.Wave.Road.Cars, Exponent: exponent))).ToList();
        notebook.Record(Table, new Table(
            Column.Of("cars", rows.Select(row => (double)row.Cars)),
            Column.Of("real", rows.Select(row => row.Exponent.Real)),
            Column.Of("imaginary", rows.Select(row => row.Exponent.Imaginary))));
        notebook.Record(Draw(orbit.Spectrum, fewer.Spectrum));
    }

    private static Claim Of(string id, string says, Expectation expectation, string reason) =>
        new(id, says, Experiment, expectation) { Source = Source, Figure = Figure, Table = Table, ToleranceReason = reason };

    private static List<Complex> Leading(FloquetSpectrum spectrum) => [.. spectrum.Exponents.Take(Pairs + 1)];

    private static IEnumerable<double> Gaps(FloquetSpectrum spectrum) =>
        Leading(spectrum).Zip(Leading(spectrum).Skip(1), (exponent, next) => exponent.Real - next.Real);

    private static double LeastRatio(IEnumerable<double> values)
    {
        var list = values.ToList();
        return list.Zip(list.Skip(1), (value, next) => next / value).Min();
    }

    // The band is no exact power law, so the error covers the power between any two neighbours.
    private static Quantity Power(FloquetSpectrum spectrum)
    {
        var band = spectrum.Band.Take(Pairs).ToList();
        double[] x = [.. band.Select(exponent => Math.Log(exponent.Imaginary))];
        double[] y = [.. band.Select(exponent => Math.Log(spectrum.Slow - exponent.Real))];
        var power = MathNet.Numerics.Fit.Line(x, y).B;
        return new(power, Enumerable.Range(1, Pairs - 1).Max(i => Math.Abs((y[i] - y[i - 1]) / (x[i] - x[i - 1]) - power)));
    }

    private static RealVector Real(Complex[] vector) => RealVector.Build.Dense([.. vector.Select(value => value.Real)]);

    private static RealVector Orthonormal(RealVector vector, RealVector unit) => (vector - unit * vector * unit).Normalize(2);

    private static double Degrees(RealVector unit, RealVector other) => double.RadiansToDegrees(Math.Acos(Math.Abs(unit * other)));

    // The change of amplitude is that from one jam of the branch to the next. Their v0 differs, so speeds are left out.
    private static double AmplitudeAngle(FloquetSpectrum spectrum)
    {
        const double Step = 1e-5;
        var wave = spectrum.Wave;
        RealVector Headways(IEnumerable<double> state) => RealVector.Build.Dense([.. state.Take(wave.Road.Cars)]);
        var shift = Headways(Real(spectrum.TimeShift)).Normalize(2);
        var change = Headways(wave.MoveTo(wave.Sigma + Step).State()) - Headways(wave.MoveTo(wave.Sigma - Step).State());
        return Degrees(Orthonormal(Headways(Real(spectrum.Vector(0))), shift), Orthonormal(change, shift));
    }

    private static IEnumerable<double> Roughnesses(FloquetSpectrum spectrum) =>
        Enumerable.Range(1, Pairs).Select(index => Roughness(spectrum.Vector(index)[..spectrum.Wave.Road.Cars]));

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
