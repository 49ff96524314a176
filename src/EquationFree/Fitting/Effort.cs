using EquationFree.Bursts;
using EquationFree.Coarse;

namespace EquationFree.Fitting;

/// <summary>How many runs a curve or a trajectory of a random simulator may take, and what they aim at.</summary>
/// <param name="Accuracy">The wanted error bar, as a share of a scale.</param>
/// <param name="MaxRuns">The most runs.</param>
internal sealed record Effort(double Accuracy, int MaxRuns)
{
    public const double DefaultAccuracy = 0.01;
    public const int DefaultRuns = 20_000;

    /// <summary>The runs aim at this share of the accuracy, since the audit adds to each error bar.</summary>
    public const double OwnShare = 0.7;

    /// <summary>Every run is kept and fitted again and again, which takes a minute or so for this many.</summary>
    public const int MostRuns = 1_000_000;

    /// <summary>
    /// An ensemble stands for a cost: so many runs for each member and each coordinate, but for no fewer members than the second number.
    /// That is about what difference quotients of such means take.
    /// </summary>
    private const int RunsPerMember = 300, LeastMembers = 5;

    /// <summary>A large ensemble is averaged in at most this many parts, so that the fits stay quick.</summary>
    private const int MostParts = 64;

    /// <summary>Runs that are to be spent anyway aim this much finer at each turn, down to an accuracy that noise never allows.</summary>
    private const double Refinement = 0.5, Finest = 1e-6;

    /// <summary>What is not whole when the runs end is taken to need this many times those spent.</summary>
    private const double ForTheRest = 3;

    /// <summary>
    /// Where the user has named no accuracy and no budget, so many runs are spent even if the default accuracy needs fewer.
    /// </summary>
    public int LeastRuns { get; private init; }

    /// <summary>Whether the user has named a cost alone, so that no accuracy can be missed.</summary>
    public bool SpendsAll => LeastRuns == MaxRuns;

    /// <summary>The number of the simulator's runs whose mean counts as one.</summary>
    public int Bundle { get; private init; } = 1;

    /// <param name="simulator">The simulator, which may be an <see cref="Ensemble"/>.</param>
    /// <param name="size">The number of coordinates of the fits.</param>
    /// <param name="accuracy">The accuracy, if the user has named one.</param>
    /// <param name="maxRuns">The most runs, if the user has named that.</param>
    public static Effort Of(ISimulator simulator, int size, double? accuracy, int? maxRuns)
    {
        if (accuracy is not null || maxRuns is not null)
            return new Effort(accuracy ?? DefaultAccuracy, maxRuns ?? DefaultRuns);
        var members = (simulator as Ensemble)?.Size;
        var cost = RunsPerMember * Math.Max(2, size) * Math.Max(LeastMembers, members ?? 1);
        return new Effort(DefaultAccuracy, members is null ? Math.Max(cost, DefaultRuns) : cost)
        {
            LeastRuns = cost,
            Bundle = ((members ?? 1) + MostParts - 1) / MostParts,
        };
    }

    /// <summary>
    /// The goals for this accuracy; or, if those are met and runs are still to be spent, for the first finer one that has any.
    /// </summary>
    public List<Goal> Open(Survey survey, Func<double, IEnumerable<Goal>> goalsFor)
    {
        var (accuracy, goals) = (Accuracy, goalsFor(Accuracy).ToList());
        while (goals.Count == 0 && survey.Sampler.Runs.Count * Bundle < LeastRuns && accuracy > Finest)
        {
            accuracy *= Refinement;
            goals = [.. goalsFor(accuracy)];
        }

        return goals;
    }

    /// <summary>About how many runs would finish the work and meet the goals that are open; null if runs are not what is lacking.</summary>
    public int? Needed(Survey survey, Failure? failure, IReadOnlyList<Goal> open)
    {
        var runs = failure?.Reason == FailureReason.OutOfRuns
            ? Math.Max(ForTheRest * Math.Max(survey.Sampler.Runs.Count, Patch.Cells(survey.Sampler.Space)), survey.RunsFor(open))
            : survey.RunsFor(open);
        return failure?.Reason == FailureReason.OutOfRuns || open.Count > 0 ? (int)Math.Min(int.MaxValue, runs * Bundle) : null;
    }

    /// <summary>A survey that keeps to this budget, and a count of the runs that it makes.</summary>
    public (Survey Survey, CountingSimulator Counter) Survey(ImplicitStepper stepper, double delta, ProjectiveScheme scheme, Space space)
    {
        var counter = new CountingSimulator(Chance.SingleRuns(stepper.Model).Simulator);
        var model = stepper.Model with { Simulator = Bundle > 1 ? new Ensemble(counter, Bundle) : counter };
        return (new Survey(new Sampler(stepper with { Model = model }, delta, scheme, space), MaxRuns / Bundle), counter);
    }
}
