using EquationFree.Solving;

namespace EquationFree.Fitting;

/// <summary>A region with the runs that were sited in it, and the fit to them.</summary>
internal sealed class Patch(Region region)
{
    /// <summary>A new patch is cut into this many cells for each term, and each gets a run unless it has one.</summary>
    private const double CellsPerTerm = 3;

    /// <summary>Few terms would make few cells, whose runs would not tell the noise.</summary>
    private const int LeastCells = 64;

    /// <summary>This many of the runs are enough to tell which parts are empty, or are refused.</summary>
    private const int Consulted = 600;

    /// <summary>Sites for a goal are chosen among this many times as many, and at least the second number.</summary>
    private const int CandidatesPerSite = 3, LeastCandidates = 600;

    /// <summary>Refusals make a hole if there are at least so many, and chance would make them less often than this.</summary>
    private const double LeastInARow = 3, ByChance = 1e-3;

    private readonly List<(Run Run, double[] Local)> members = [];
    private int seen;
    private int? refusalsInARow;

    public Region Region => region;

    /// <summary>Null until there are runs enough.</summary>
    public LocalFit? Fit { get; private set; }

    /// <summary>How often runs were spread over it.</summary>
    public int Fillings { get; private set; }

    /// <summary>How often it, or the patches that it took the place of, had to shrink.</summary>
    public int Shrinkings { get; init; }

    /// <summary>The position that it was laid to cover, and toward which it shrinks; by default its centre.</summary>
    public double[]? Anchor { get; init; }

    public IEnumerable<Run> Runs => members.Select(member => member.Run);

    /// <summary>So many neighbouring runs are not refused by chance, at the rate at which runs beside an answered one are.</summary>
    public int RefusalsInARow => refusalsInARow ??= CountInARow();

    /// <summary>The number of runs that fill a patch which has none.</summary>
    public static int Cells(Space space) => Math.Max(LeastCells, (int)(CellsPerTerm * Monomials.In(space.Size).Count));

    /// <summary>The patch that takes its place on a smaller region about the same centre.</summary>
    public Patch ShrunkTo(Region smaller)
    {
        var space = region.Space;
        var centre = Anchor is null ? region.Centre : space.Clamp(space.Moved(Anchor, -(smaller.Axes * region.Local(Anchor).ToVector())));
        return new Patch(smaller.MovedTo(centre)) { Shrinkings = Shrinkings + 1, Anchor = Anchor };
    }

    /// <summary>Takes in the runs that it has not seen yet, and fits again if any is its own.</summary>
    public void Update(IReadOnlyList<Run> runs)
    {
        var before = members.Count;
        members.AddRange(runs.Skip(seen).Where(run => region.Holds(run.Site)).Select(run => (run, region.Local(run.Site))));
        seen = runs.Count;
        if (members.Count > before)
            (Fit, refusalsInARow) = (LocalFit.Of(region, Runs, Fit), null);
    }

    /// <summary>Sites spread over the region: at first only where it has no runs, and if those did not do, all over.</summary>
    public Order Filling(Random random)
    {
        var cells = Enumerable.Range(0, Cells(region.Space)).Select(_ => region.Draw(random)).ToList();
        var local = cells.ConvertAll(region.Local);
        var taken = Sample().Select(member => local.Index().MinBy(cell => cell.Item.SquaredDistance(member.Local)).Index).ToHashSet();
        var isFirst = Fillings == 0;
        Fillings++;
        return new Order(region, Allowed([.. cells.Where((_, k) => !isFirst || !taken.Contains(k))]));
    }

    /// <summary>
    /// Sites drawn in proportion to what a run there is worth for the goals. Batch by batch, that tends to the best design for them: runs
    /// for a fold gather at the fold, and runs for a growth rate spread along its mode.
    /// </summary>
    public Order Toward(IEnumerable<Goal> goals, LocalFit fit, int count, Random random)
    {
        var candidates = Allowed(
            [.. Enumerable.Range(0, Math.Max(LeastCandidates, CandidatesPerSite * count)).Select(_ => region.Draw(random))]);
        var worth = new double[candidates.Count];
        foreach (var goal in goals)
        {
            var own = candidates.Select(fit.Worth(goal.Points, goal.Weights)).ToArray();
            worth.Add(own.Sum() is > 0 and < double.PositiveInfinity and var total ? Math.Log(1 + goal.Need) / total : 0, own);
        }

        var chances = new MathNet.Numerics.Distributions.Categorical(worth.Sum() > 0 ? worth : [.. worth.Select(_ => 1.0)], random);
        return new Order(region, [.. Enumerable.Range(0, count).Select(_ => candidates[chances.Sample()])]);
    }

    /// <summary>
    /// The distance from a position to the nearest run that was answered, and the number of refused ones that are nearer.
    /// </summary>
    public (double Distance, int Refusals) NearestAnswered(double[] position)
    {
        var local = region.Local(position);
        var nearest = members.Where(member => !member.Run.IsRefused).Min(member => member.Local.SquaredDistance(local));
        return (Math.Sqrt(nearest), members.Count(member => member.Run.IsRefused && member.Local.SquaredDistance(local) < nearest));
    }

    /// <summary>The number of runs within a distance of a position.</summary>
    public int RunsNear(double[] position, double distance)
    {
        var local = region.Local(position);
        return members.Count(member => member.Local.SquaredDistance(local) < distance * distance);
    }

    private List<(Run Run, double[] Local)> Sample() => [.. members.Where((_, k) => k % (1 + members.Count / Consulted) == 0)];

    private int CountInARow()
    {
        var sample = Sample();
        var neighbours = sample.Where(member => !member.Run.IsRefused)
            .Select(member =>
                sample.Where(other => !ReferenceEquals(other.Run, member.Run)).MinBy(other => other.Local.SquaredDistance(member.Local)));
        var rate = neighbours.Average(neighbour => neighbour.Run.IsRefused ? 1.0 : 0);
        return (int)Math.Max(LeastInARow, Math.Ceiling(Math.Log(ByChance) / Math.Log(Math.Min(rate, 1 - ByChance))));
    }

    // A site whose nearest run was refused most likely would be too.
    private List<double[]> Allowed(List<double[]> sites)
    {
        var sample = Sample();
        if (!sample.Any(member => member.Run.IsRefused))
            return sites;
        var allowed = sites.FindAll(site =>
        {
            var local = region.Local(site);
            return !sample.MinBy(member => member.Local.SquaredDistance(local)).Run.IsRefused;
        });
        return allowed.Count > 0 ? allowed : sites;
    }
}
