using EquationFree.Studies.Paper.Direct.Waves;
using EquationFree.Verification.Running;

namespace EquationFree.Studies.Paper.Direct;

/// <summary>
/// The paper's jam computed without its method, for other experiments to be judged against. For other roads, call
/// <see cref="Folds.MainFold"/>, <see cref="Road.HopfV0"/> or the constructor of <see cref="DirectBranch"/>.
/// </summary>
internal static class Witness
{
    /// <summary>The values of h on the <see cref="FoldCurve"/>, closer together near the cusp.</summary>
    public static readonly double[] SafetyDistances =
        [1.104, 1.11, 1.12, 1.13, 1.15, 1.175, 1.2, 1.225, 1.25, 1.3, 1.35, 1.4, 1.45, 1.5, 1.55, 1.6, 1.65, 1.7];

    /// <summary>The branch at N = 60 and h = 1.2, for sigma from 0 to 0.36.</summary>
    public static Experiment<DirectBranch> Branch { get; } = new("travelling waves", _ => new DirectBranch(new Road()));

    /// <summary>The folds at N = 60 by rising h, from just above the cusp to 1.7.</summary>
    public static Experiment<IReadOnlyList<FoldPair>> FoldCurve { get; } = new(
        "folds of the travelling wave", notebook => FoldsOverH(new Road(), notebook.Cancellation));

    /// <summary>The cusp at N = 60.</summary>
    public static Experiment<Cusp> Cusp { get; } = new("cusp of the travelling wave", _ => Folds.FindCusp(new Road(), 1.1, 1.2));

    /// <summary>The stable jam at v0 = 0.884, on which the paper measures its errors, with its Floquet spectrum.</summary>
    public static Experiment<Orbit> Orbit { get; } = new("periodic orbit", notebook => StableOrbit(notebook.ResultOf(Branch)), Branch);

    public static Orbit StableOrbit(DirectBranch branch, double v0 = 0.884) => new(branch.WaveAt(branch.StableSigma(v0).Value), v0);

    public static IReadOnlyList<FoldPair> FoldsOverH(Road road, CancellationToken cancellation) =>
        SafetyDistances.SelectInParallel(h => BothFolds(road with { SafetyDistance = h }), cancellation);

    public static FoldPair BothFolds(Road road)
    {
        var folds = Folds.All(road).Take(2).ToList();
        return new FoldPair(road.SafetyDistance, folds.Single(fold => fold.IsMain), folds.Single(fold => !fold.IsMain));
    }
}

/// <summary>The two folds of the branch at one h.</summary>
internal sealed record FoldPair(double SafetyDistance, DirectFold Main, DirectFold Small);
