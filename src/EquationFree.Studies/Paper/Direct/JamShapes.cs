using EquationFree.Studies.Paper.Direct.Waves;
using EquationFree.Verification.Claims;
using EquationFree.Verification.Figures;
using EquationFree.Verification.Running;

namespace EquationFree.Studies.Paper.Direct;

/// <summary>How the jam's profile changes along the branch, from a sine to a plateau.</summary>
internal static class JamShapes
{
    private const double SmallSigma = 0.001;
    private const int Samples = 3000;
    private const string Source = "Section 6, insets of figure 8", Name = "direct_profiles";

    private static readonly Experiment Experiment = new("profiles of the travelling wave", Run, Witness.Branch);

    public static IReadOnlyList<Claim> Claims =>
    [
        new("direct.profile.overtones", "Near sigma = 0 the profile is harmonic: at 0.001, overtones hold little of its variance.",
            Experiment, Expectation.AtMost(0.01))
        {
            Source = Source, Figure = Name, ToleranceReason = "Harmonic is taken to mean that one sine holds 99% of the variance.",
        },
        new("direct.profile.plateau", "The stable jam at v0 = 0.91 has a flat plateau: many cars are close to the least headway.",
            Experiment, Expectation.AtLeast(0.29))
        {
            Source = Source,
            Figure = Name,
            ToleranceReason = "Twice the share of a sine wave that lies in the lowest twentieth of its range.",
        },
    ];

    private static void Run(Notebook notebook)
    {
        var branch = notebook.ResultOf(Witness.Branch);
        var (small, large) = (branch.WaveAt(SmallSigma), branch.WaveAt(branch.StableSigma(0.91).Value));
        notebook.Record("direct.profile.overtones", Refinement.Of(Overtones(small), Overtones(small.Refined())));
        notebook.Remark("direct.profile.overtones", $"That needs a very small jam: overtones hold {Overtones(branch.WaveAt(0.01)):0%} "
            + $"of the variance at sigma = 0.01, and {Overtones(branch.WaveAt(0.05)):0%} at 0.05.");

        // Each of the plateau's two edges is found to within one sample.
        notebook.Record("direct.profile.plateau", Refinement.Of(Plateau(large), Plateau(large.Refined()), 2.0 / Samples));
        static Series Profile(TravellingWave wave) => new(
            $"σ = {wave.Sigma:g3}",
            Curves.Grid(0, wave.Road.Cars, 180).Graph(car => wave.Equation.Shape.At(wave.Road.Wavenumber(1) * car - Math.PI)));
        TravellingWave[] shown = [small, branch.WaveAt(0.01), branch.WaveAt(0.1), large];
        notebook.Record(new Figure(
            Name,
            "Profiles of the travelling wave along the branch, each scaled by its sigma.",
            new Panel(new Axis("car"), new Axis("(headway − 1) / σ"), [.. shown.Select(Profile)])));
    }

    private static double Overtones(TravellingWave wave)
    {
        double[] powers = [.. Enumerable.Range(1, wave.Modes).Select(mode => Math.Pow(wave.Equation.Shape[mode].Magnitude, 2))];
        return powers[1..].Sum() / powers.Sum();
    }

    private static double Plateau(TravellingWave wave)
    {
        double[] headways = [.. Curves.Grid(0, wave.Road.Cars, Samples).Skip(1).Select(wave.Headway)];
        var level = headways.Min() + (headways.Max() - headways.Min()) / 20;
        return headways.Count(headway => headway < level) / (double)Samples;
    }
}
