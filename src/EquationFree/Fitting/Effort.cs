using EquationFree.Bursts;
using EquationFree.Coarse;

namespace EquationFree.Fitting;

/// <summary>How many runs a curve or a trajectory of a random simulator may take, and what they aim at.</summary>
/// <param name="Accuracy">The wanted error bar, as a share of a scale.</param>
/// <param name="MaxRuns">The most runs; for an ensemble, the most until more of the curve is known.</param>
internal sealed record Effort(double Accuracy, int MaxRuns)
{
    /// <summary>The runs aim at this share of the accuracy, since the audit adds to each error bar.</summary>
    public const double OwnShare = 0.7;

    /// <summary>Every run is kept, and is fitted again in each round.</summary>
    public const int MostRuns = 1_000_000;

    private const double DefaultAccuracy = 0.01;

    /// <summary>Where the user names nothing, at least the first number of runs are made, and at most the second.</summary>
    private const int DefaultLeast = 3000, DefaultMost = 20_000;

    /// <summary>
    /// An ensemble stands for a cost: a little more than what difference quotients of its means take. For each point and coordinate that
    /// is so many runs for each member, and so many besides. The shortest curve has the third number of points.
    /// </summary>
    private const int RunsPerMember = 7, RunsBesides = 13, FewestPoints = 22;

    /// <summary>A large ensemble is averaged in at most this many parts, so that the fits stay quick.</summary>
    private const int MostParts = 32;

    /// <summary>Runs that are to be spent anyway aim this much finer at each turn, down to an accuracy that noise never allows.</summary>
    private const double Refinement = 0.5, Finest = 1e-6;

    /// <summary>What is not whole when the runs end is taken to need this many times those spent.</summary>
    private const double ForTheRest = 3;

    /// <summary>Whether the user has named a cost alone, so that all of it is spent and no accuracy can be missed.</summary>
    public bool SpendsAll => RunsPerPoint > 0;

    // So many runs are spent, even if the accuracy needs fewer.
    private int LeastRuns { get; init; }

    private double RunsPerPoint { get; init; }

    // The number of the simulator's runs whose mean counts as one.
    private int Bundle { get; init; } = 1;

    /// <param name="simulator">The simulator, which may be an <see cref="Ensemble"/>.</param>
    /// <param name="size">The number of coordinates of the fits.</param>
    /// <param name="accuracy">The accuracy, if the user has named one.</param>
    /// <param name="maxRuns">The most runs, if the user has named that.</param>
    public static Effort Of(ISimulator simulator, int size, double? accuracy, int? maxRuns)
    {
        if (accuracy is not null || maxRuns is not null)
            return new Effort(accuracy ?? DefaultAccuracy, maxRuns ?? DefaultMost);
        if (simulator is not Ensemble { Size: var members })
            return new Effort(DefaultAccuracy, DefaultMost) { LeastRuns = DefaultLeast };
        var perPoint = Math.Max(2, size) * ((double)RunsPerMember * members + RunsBesides);
        return new Effort(DefaultAccuracy, (int)Math.Min(int.MaxValue, FewestPoints * perPoint))
        {
            LeastRuns = int.MaxValue,
            RunsPerPoint = perPoint,
            Bundle = (members + MostParts - 1) / MostParts,
        };
    }

    /// <summary>Raises an ensemble's budget to that for a curve on which difference quotients would take so many points.</summary>
    public void Allow(Survey survey, double points) =>
        survey.Budget = Math.Max(survey.Budget, (int)Math.Min(MostRuns, points * RunsPerPoint / Bundle));

    /// <summary>
    /// The goals for the accuracy; or, if those are met and runs are still to be spent, for the first finer one with any.
    /// </summary>
    public List<Goal> Open(Survey survey, Func<double, IEnumerable<Goal>> goalsFor)
    {
        var (accuracy, goals) = (Accuracy, goalsFor(Accuracy).ToList());
        while (goals.Count == 0 && survey.Sampler.Spent < LeastRuns && accuracy > Finest)
        {
            accuracy *= Refinement;
            goals = [.. goalsFor(accuracy)];
        }

        return goals;
    }

    /// <summary>About how many runs would finish the work and meet the goals that are open; null if runs are not what is lacking.</summary>
    public int? Needed(Survey survey, Failure? failure, IReadOnlyList<Goal> open)
    {
        var isCutShort = failure?.Reason == FailureReason.OutOfRuns;
        var forTheRest = isCutShort ? ForTheRest * Math.Max(survey.Sampler.Spent, Patch.Cells(survey.Sampler.Space)) : 0;
        return isCutShort || open.Count > 0 ? (int)Math.Min(int.MaxValue, Math.Max(forTheRest, survey.RunsFor(open)) * Bundle) : null;
    }

    /// <summary>A survey that keeps to this budget, and a count of the runs that it makes.</summary>
    public (Survey Survey, CountingSimulator Counter) Survey(ImplicitStepper stepper, double delta, ProjectiveScheme scheme, Space space)
    {
        var counter = new CountingSimulator(Chance.SingleRuns(stepper.Model).Simulator);
        var model = stepper.Model with { Simulator = Bundle > 1 ? new Ensemble(counter, Bundle) : counter };
        return (new Survey(new Sampler(stepper with { Model = model }, delta, scheme, space)) { Budget = MaxRuns / Bundle }, counter);
    }
}
