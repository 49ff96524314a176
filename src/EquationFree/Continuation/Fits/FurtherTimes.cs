using EquationFree.Continuation.Curves;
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

    /// <summary>Whether the last answer was empty for want of runs.</summary>
    public bool IsStarved { get; private set; }

    /// <summary>The modes of a point over a time; none if the simulator refuses that time.</summary>
    public Mode[] ModesOver(Node node, double time)
    {
        double[] position = [.. node.Position];
        var index = known.FindIndex(patch => patch.Time == time && patch.Region.Radius(position) < Reach);
        IsStarved = index < 0 && survey.Left < Patch.Cells(survey.Sampler.Space);
        if (IsStarved)
            return [];
        if (index < 0)
        {
            var region = survey.Atlas.Nearest(position).Region.MovedTo(position).Scaled(Size);
            var runs = survey.Sampler.Aside(region, Patch.Cells(region.Space), survey.Sampler.HealingTime, time);
            known.Add((time, region, LocalFit.Of(region, runs, earlier: null)));
        }

        return known[index < 0 ? ^1 : index].Fit is { } fit ? Modes(fit, node) : [];
    }

    private static Mode[] Modes(LocalFit fit, Node node)
    {
        var simulator = new FittedSimulator(new Atlas(fit.Region.Space, [fit], []), node.Problem.Delta, []);
        var response = new Response(simulator, node);
        return [.. response.Multipliers.Select(multiplier => new Mode(multiplier, response.ErrorAt(multiplier), 0))];
    }
}
