using EquationFree.Continuation.Curves;
using EquationFree.Continuation.Problems;
using EquationFree.Fitting;

namespace EquationFree.Continuation.Fits;

/// <summary>
/// The multipliers over another time than delta, which show its whole turns. Each place and time gets one patch of its own.
/// </summary>
internal sealed class FurtherTimes(Survey survey)
{
    /// <summary>
    /// Such a patch has this share of the size of the fit there, and serves for points within the second share of its own.
    /// </summary>
    private const double Size = 0.7, Reach = 0.4;

    private readonly List<(double Time, Region Region, LocalFit? Fit)> known = [];
    private bool isStarved;

    /// <summary>
    /// The node with the label and the oscillation that a further time shows. If the runs for that are lacking, they are open.
    /// </summary>
    public Node Resolve(Problem problem, Node node)
    {
        isStarved = false;
        var resolved = problem.HasStability ? Aliasing.Resolve(problem, node, time => ModesOver(node, time)) : node;
        return !isStarved ? resolved
            : node.Label == PointLabel.Hopf ? node with { Oscillation = new Oscillation(0, IsKnown: false) }
            : node with { Unresolved = [.. node.Unresolved, PointLabel.PeriodDoubling, PointLabel.Hopf] };
    }

    private Mode[] ModesOver(Node node, double time)
    {
        double[] position = [.. node.Position];
        var index = known.FindIndex(patch => patch.Time == time && patch.Region.Radius(position) < Reach);
        isStarved |= index < 0 && survey.Left < Patch.Cells(survey.Sampler.Space);
        if (isStarved)
            return [];
        if (index < 0)
        {
            var region = survey.Atlas.Nearest(position).Region.MovedTo(position).Scaled(Size);
            var runs = survey.Sampler.Aside(region, Patch.Cells(region.Space), survey.Sampler.HealingTime, time);
            known.Add((time, region, LocalFit.Of(region, runs, earlier: null)));
        }

        return known[index < 0 ? ^1 : index].Fit is { } fit ? Modes(fit, node, time) : [];
    }

    // They are held against the critical multiplier over delta, so its error counts too.
    private Mode[] Modes(LocalFit fit, Node node, double time)
    {
        Response On(Atlas atlas) => new(new FittedSimulator(atlas, node.Problem.Delta, []), node);
        var response = On(new Atlas(fit.Region.Space, [fit], []));
        var foreseen = On(survey.Atlas).ErrorAt(node.Critical!.Multiplier) * time / node.Problem.Delta;
        return [.. response.Multipliers.Select(multiplier => new Mode(multiplier, response.ErrorAt(multiplier) + foreseen, 0))];
    }
}
