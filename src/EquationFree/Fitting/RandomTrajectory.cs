using EquationFree.Coarse;
using EquationFree.Solving;

namespace EquationFree.Fitting;

/// <summary>
/// The mean trajectory of a random simulator. Patches are laid along it until it is whole, and then get runs until it is accurate.
/// </summary>
internal sealed class RandomTrajectory
{
    /// <summary>Runs are aimed at this many of its points at once.</summary>
    private const int MostGoals = 64;

    /// <summary>Projective steps, with the repeats that show their noise, cost as much as this many points of a curve.</summary>
    private const int AsPoints = 100;

    private static readonly Failure TooLong = new(FailureReason.TooManySteps, "it is too long for its fastest mode");

    private readonly Survey survey;
    private readonly Effort effort;
    private readonly double delta, duration;
    private readonly Vector start;
    private readonly double[]? scales;

    /// <param name="stepper">The model and its healing time.</param>
    /// <param name="delta">The part of each run from which the time derivative is taken.</param>
    /// <param name="start">The healed state to start from.</param>
    /// <param name="duration">The time to cover; negative to go backward.</param>
    /// <param name="effort">What to aim at.</param>
    public RandomTrajectory(ImplicitStepper stepper, double delta, double[] start, double duration, Effort effort)
    {
        (this.delta, this.start, this.duration, this.effort, scales) = (delta, start.ToVector(), duration, effort, stepper.Model.Scales);
        survey = effort.Survey(stepper, delta, ProjectiveScheme.DormandPrince, new Space(stepper.Model, start.Length, [])).Survey;
        effort.Allow(survey, AsPoints);
    }

    /// <summary>Its points with their error bars, why it is not whole, and about how many runs would do if it is not accurate.</summary>
    public sealed record Result(List<(double Time, Vector State, Vector Error)> Points, Failure? Failure, int? RunsNeeded);

    private Atlas Atlas => survey.Atlas;

    /// <param name="eulerStep">The length of Euler's steps; null for the trajectory itself.</param>
    /// <param name="liftings">The other liftings, whose effect belongs in the error bars.</param>
    /// <exception cref="Bursts.SimulatorException">The simulator broke down.</exception>
    public Result Follow(double? eulerStep, IEnumerable<string> liftings)
    {
        var failure = survey.Cover([new Patch(Region.About(survey.Sampler.Space, [.. start]))]);
        while (Atlas.Fits.Count > 0)
        {
            var exact = Path(null);
            var path = eulerStep is null ? exact : Path(eulerStep);
            var unknown = new[] { exact, path }.FirstOrDefault(each => !each.IsKnown);
            if (unknown is not null && failure is null)
            {
                failure = Extend(unknown);
                continue;
            }

            if (unknown is null)
                failure = exact.Points[^1].Time == duration ? null : TooLong;
            var goals = effort.Open(survey, accuracy => Goals(exact, accuracy));
            if (failure is not null || goals.Count == 0 || survey.IsSpent)
            {
                var open = effort.SpendsAll ? [] : Goals(exact, effort.Accuracy);
                return new Result(WithErrors(path, exact, liftings), failure, effort.Needed(survey, failure, open));
            }

            survey.Refine(goals);
        }

        return new Result([], failure, effort.Needed(survey, failure, []));
    }

    private static Vector ByVariable(Matrix rows, Func<Vector, double> value) => rows.EnumerateRows().Select(value).ToVector();

    private FittedPath Path(double? eulerStep) => new(Atlas, delta, start, duration, eulerStep, survey.IsKnownAt);

    private Failure? Extend(FittedPath path)
    {
        double[] end = [.. path.Points[^1].State];
        return survey.IsInHole(end)
            ? survey.Probe(end)
            : survey.Cover([survey.Beyond(end, path.Points.Count > 1 ? path.Points[^1].State - path.Points[^2].State : 0 * start)]);
    }

    // An error anywhere is carried along, so runs go to all of the way that leads up to the worst point.
    private List<Goal> Goals(FittedPath path, double accuracy)
    {
        var sizes = scales?.ToVector() ?? Atlas.Scales;
        var errors = path.Response(Atlas.DriftWithReplicas).Zip(path.Response(Atlas.Misfit));
        var (worstRow, worst, wanted) = errors.SelectMany((pair, row) => sizes.Select((size, i) =>
            (Row: row, Error: FitError.Of(pair.First.Row(i), pair.Second.Row(i)), Wanted: Effort.OwnShare * accuracy * size)))
            .MaxBy(each => each.Error.Width / each.Wanted);
        return worst.Width > wanted
            ? [.. path.Points.Take(worstRow + 1).Where((_, row) => row % (1 + worstRow / MostGoals) == 0)
                .Select(point => new Goal([[.. point.State]], sizes.Map(size => 1 / size).ToColumnMatrix(), worst, wanted))]
            : [];
    }

    private List<(double, Vector, Vector)> WithErrors(FittedPath path, FittedPath exact, IEnumerable<string> liftings)
    {
        var (noise, misfit, truncation) =
            (path.Response(Atlas.DriftWithReplicas), path.Response(Atlas.Misfit), path.Response(path.Truncation));
        var healing = path.Response(Atlas.Correction(survey.Sampler.Longer));
        var lifted = liftings.Select(name => path.Response(Atlas.Correction(survey.Sampler.Under(name)))).ToList();
        return
        [
            .. path.Points.Select((point, row) =>
            {
                var own = start.MapIndexed((i, _) => FitError.Of(noise[row].Row(i), misfit[row].Row(i)).Width);
                var standard = ByVariable(noise[row], replicas => Replicas.Of(replicas).StandardError);
                Vector Move(List<Matrix> moves) => start.MapIndexed((i, _) => Replicas.Of(moves[row].Row(i)).Against(standard[i]).Effect);

                // Twice the change covers the error if the longer healing removes at least half of it.
                var method = lifted.Select(Move).Aggregate(2 * Move(healing), (a, b) => a.PointwiseMaximum(b));
                var steps = path == exact ? 0 * own : (point.State - exact.At(point.Time)).PointwiseAbs();
                return (point.Time, point.State, own + method + steps + truncation[row].Column(0).PointwiseAbs());
            }),
        ];
    }
}
