using EquationFree.Studies.Paper.Direct.Waves;
using EquationFree.Verification.Claims;
using EquationFree.Verification.Figures;
using EquationFree.Verification.Running;

namespace EquationFree.Studies.Paper.Direct;

/// <summary>How the jam's profile changes along the branch, from a sine to a plateau.</summary>
internal static class JamShapes
{
    private const int Samples = 3000;
    private const string Source = "Section 6, insets of figure 8", Name = "direct_profiles";

    /// <summary>What "close to zero" may mean: from one of the paper's continuation steps to ten.</summary>
    private static readonly double[] SmallSigmas = [0.001, 0.003, 0.01];

    private static readonly Experiment Experiment = new(
        "profiles of the travelling wave", notebook => Run(notebook, notebook.ResultOf(Witness.Branch)), Witness.Branch);

    public static IReadOnlyList<Claim> Claims =>
    [
        new("direct.profile.overtones", "Close to sigma = 0 the profile is harmonic: overtones hold little of its variance.",
            Experiment, Expectation.AtMost(0.01))
        {
            Source = Source, Figure = Name, ToleranceReason = "Harmonic is taken to mean that one sine holds 99% of the variance.",
            ExpectedVerdict = Verdict.Inconclusive,
        },
        new("direct.profile.plateau", "The stable jam at v0 = 0.91 has a flat plateau: many cars are close to the least headway.",
            Experiment, Expectation.AtLeast(0.29))
        {
            Source = Source,
            Figure = Name,
            ToleranceReason = "Twice the share of a sine wave that lies in the lowest twentieth of its range.",
        },
    ];

    public static void Measure(Notebook notebook, IReadOnlyList<TravellingWave> small, TravellingWave large)
    {
        notebook.Vary("direct.profile.overtones", small.Select(wave =>
            new Interpretation($"sigma = {wave.Sigma}", Refinement.Of(Overtones(wave), Overtones(wave.Refined())))));
        notebook.Remark("direct.profile.overtones", "It is true in the limit, since the overtones' share falls with the square of sigma. "
            + "Whether it is true of the inset depends on the inset's sigma, which our copy does not show.");

        // Each of the plateau's two edges is found to within one sample.
        notebook.Record("direct.profile.plateau", Refinement.Of(Plateau(large), Plateau(large.Refined()), 2.0 / Samples));
    }

    private static void Run(Notebook notebook, DirectBranch branch)
    {
        var (small, large) = (Array.ConvertAll(SmallSigmas, branch.WaveAt), branch.WaveAt(branch.StableSigma(0.91).Value));
        Measure(notebook, small, large);
        static Series Profile(TravellingWave wave) => new(
            $"σ = {wave.Sigma:g3}",
            Curves.Grid(0, wave.Road.Cars, 180).Graph(car => wave.Equation.Shape.At(wave.Road.Wavenumber(1) * car - Math.PI)));
        TravellingWave[] shown = [small[0], small[^1], branch.WaveAt(0.1), large];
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
