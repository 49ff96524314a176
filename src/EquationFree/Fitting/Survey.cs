using EquationFree.Coarse;
using EquationFree.Solving;

namespace EquationFree.Fitting;

/// <summary>Lays patches where it is told to, sizes them so that their polynomials fit, and spends a budget of runs on them.</summary>
internal sealed class Survey(Sampler sampler)
{
    /// <summary>A patch may grow if noise would give its misfit more often than this.</summary>
    private const double Fitting = 0.1;

    /// <summary>The bounds of the factor by which a patch shrinks. Between them, the misfit goes as the fourth power of the size.</summary>
    private const double LeastShrunk = 0.35, MostShrunk = 0.72;

    /// <summary>The factor for a patch that misses a feature. That misfit hardly falls until the two are of a size.</summary>
    private const double TowardAFeature = 0.5;

    /// <summary>A patch that has shrunk so often lies on a jump or a corner, which no size will fit.</summary>
    private const int MostShrinkings = 8;

    /// <summary>
    /// The factors by which a patch grows: from one that fits to the next, and again along the way; and where it is for the sake of a
    /// slope.
    /// </summary>
    private const double Onward = 1.25, InPlace = 1.3;

    /// <summary>A patch is too narrow for its noise if the standard error of a multiplier is above this. It then doubles.</summary>
    private const double FaintSlope = 0.25;

    /// <summary>Slopes are known best at the centre, so a goal that rests on them gets a patch of its own beyond this radius.</summary>
    private const double OffCentre = 0.35;

    /// <summary>A new patch lies this share of its radius ahead of the end of the curve.</summary>
    private const double Ahead = 0.3;

    /// <summary>A patch that has no fit after so many fillings shrinks, and is given up when it has shrunk so often.</summary>
    private const int MostFillings = 3, MostRetreats = 3;

    /// <summary>A batch adds between these shares to the runs of its patch, and has at least so many.</summary>
    private const double LeastGrowth = 0.15, MostGrowth = 0.6, LeastBatch = 96;

    /// <summary>So many runs are tried at a position that seems to lie in a hole. If all are refused, it does.</summary>
    private const int Probes = 12;

    /// <summary>Runs within this radius of a position were tried at the position itself.</summary>
    private const double SamePlace = 0.05;

    /// <summary>A bound is absorbing if at least so many runs started on it, and none left.</summary>
    private const int LeastAbsorbed = 8;

    /// <summary>Goals leave this share of the budget, but at most two patches' worth, for patches that then have to shrink.</summary>
    private const double ReserveShare = 0.1;

    private readonly List<Patch> patches = [];
    private readonly HashSet<Region> tooWide = [];
    private bool hasLooked;

    public Sampler Sampler => sampler;

    public Atlas Atlas { get; private set; } = new(sampler.Space, [], []);

    /// <summary>The most runs.</summary>
    public required int Budget { get; set; }

    public int Left => Budget - sampler.Spent;

    /// <summary>Whether no more runs can go to goals.</summary>
    public bool IsSpent => Spare <= 0;

    private int Cells => Patch.Cells(sampler.Space);

    private int Spare => Left - Math.Min(2 * Cells, (int)(ReserveShare * Budget));

    private Failure OutOfRuns => new(FailureReason.OutOfRuns, Invariant($"its {Budget} runs are spent"));

    /// <summary>A patch at the end of what is covered, in a direction of travel.</summary>
    public Patch Beyond(double[] position, Vector direction)
    {
        var (space, last) = (sampler.Space, Atlas.Nearest(position));
        var region = MayGrow(last) ? last.Region.Scaled(Onward).Lengthened(position, direction, Onward) : last.Region;
        var length = region.Length(position, direction);
        var centre = space.Clamp([.. position.Select((value, i) => value + (length > 0 ? Ahead * direction[i] / length : 0))]);
        return new Patch(region.MovedTo(centre)) { Anchor = position };
    }

    /// <summary>Lays new patches. Returns null, or why one of them could not be fitted.</summary>
    /// <param name="laid">The patches.</param>
    /// <param name="again">Whether to double the runs that they have already.</param>
    public Failure? Cover(IEnumerable<Patch> laid, bool again = false)
    {
        if (Left <= 0)
            return OutOfRuns;
        var random = sampler.NextRandom();
        foreach (var patch in laid)
        {
            patches.Add(patch);
            var count = again ? sampler.Runs.Count(run => patch.Region.Holds(run.Site)) : 0;
            Make([new Order(patch.Region, [.. Enumerable.Range(0, count).Select(_ => patch.Region.Draw(random))])], Left);
        }

        return Settle();
    }

    /// <summary>Shrinks every patch that covers a position, where a fit is suspected that no test has faulted.</summary>
    public Failure? ShrinkAt(double[] position)
    {
        foreach (var (place, patch) in patches.Index().Where(each => each.Item.Region.Holds(position, Atlas.Covered)).ToList())
            patches[place] = patch.ShrunkTo(patch.Region.Stretched(i => i < sampler.Space.Variables ? MostShrunk : 1));
        return Atlas.Covers(position) ? Cover([new(Atlas.Nearest(position).Region.MovedTo(position).Scaled(MostShrunk))]) : Settle();
    }

    /// <summary>Spends one batch on the goals.</summary>
    public void Refine(IEnumerable<Goal> goals)
    {
        var (orders, random) = (new List<Order>(), sampler.NextRandom());
        foreach (var near in goals.GroupBy(goal => Atlas.Nearest(goal.Points[0])).ToList())
        {
            var (fit, worst, place) = (near.Key, near.MaxBy(goal => goal.Need)!, patches.FindIndex(patch => patch.Fit == near.Key));
            if (worst.IsSlope && fit.Region.Radius(worst.Points[0]) > OffCentre && Spare > Cells)
            {
                patches.Add(new Patch(fit.Region.MovedTo(worst.Points[0])) { Shrinkings = patches[place].Shrinkings });
                place = patches.Count - 1;
            }

            var count = (int)Math.Max(LeastBatch, fit.Runs * Math.Clamp((worst.Need - 1) / 2, LeastGrowth, MostGrowth));
            if (worst.Error.IsMostlyBias && CanShrink(patches[place]))
                patches[place] = Shrunk(patches[place]);
            else if (worst.IsSlope && MayGrow(fit) && Spare > count + Cells)
                patches[place] = new Patch(patches[place].Region.Scaled(InPlace)) { Shrinkings = patches[place].Shrinkings };
            patches[place].Update(sampler.Runs);
            orders.Add(patches[place].Toward(near, patches[place].Fit ?? fit, count, random));
        }

        Make(orders, Spare);
        Settle();
    }

    /// <summary>
    /// The singular values of dP/dx before any healing, at a fit with weak directions. They tell a direction that is fast from one that the
    /// lifting never sets. Null if no fit has any, or the runs for it could not be made.
    /// </summary>
    public Conditioning? Unhealed { get; private set; }

    /// <summary>About how many runs in all would meet the goals.</summary>
    public double RunsFor(IEnumerable<Goal> goals) => sampler.Runs.Count
        + goals.GroupBy(goal => Atlas.Nearest(goal.Points[0])).Sum(near => near.Key.Runs * (near.Max(goal => goal.Need) - 1));

    /// <summary>Whether all runs so far still bear out the fits of an earlier atlas, but for the bias that those allow for.</summary>
    public bool BearsOut(Atlas earlier) => !earlier.Fits.Any(fit => tooWide.Contains(fit.Region));

    /// <summary>Whether the fits can be trusted at a position.</summary>
    public bool IsKnownAt(double[] position) => Atlas.Covers(position) && !IsInHole(position);

    /// <summary>Whether the simulator seems to refuse a position. A fit reaches over such places, but says nothing of them.</summary>
    public bool IsInHole(double[] position)
    {
        if (sampler.LastRefusal is null)
            return false;

        // The end of a range is where a curve is called whole, so there a single refusal is looked into.
        var (patch, bounds) = (PatchAt(position), sampler.Space.Bounds);
        var isEnd = position.Index().Skip(sampler.Space.Variables)
            .Any(each => each.Item == bounds.Lower[each.Index] || each.Item == bounds.Upper[each.Index]);
        var (distance, refusals) = patch.NearestAnswered(position);
        return distance > SamePlace && refusals > 0 && (isEnd || refusals >= patch.RefusalsInARow);
    }

    /// <summary>Tries a position that is in a hole. Returns null if runs were made there, or else why the simulator cannot go on.</summary>
    public Failure? Probe(double[] position)
    {
        var patch = PatchAt(position);
        if (patch.RunsNear(position, SamePlace) >= Probes)
            return sampler.LastRefusal;
        if (Left <= 0)
            return OutOfRuns;
        Make([new Order(patch.Region, [.. Enumerable.Repeat(position, Probes)])], Left);
        return Settle();
    }

    private static bool MayGrow(LocalFit fit) => fit.Test.Chance > Fitting && !fit.IsNoisierAtItsRim;

    private Patch PatchAt(double[] position) => patches.MinBy(patch => patch.Region.Radius(position))!;

    private static Patch Shrunk(Patch patch) => patch.ShrunkTo(patch.Fit is { } fit
        ? fit.Shrunk(fit.MissesAFeature ? TowardAFeature : Math.Clamp(Math.Pow(fit.Test.Excess, -0.25), LeastShrunk, MostShrunk))
        : patch.Region.Scaled(LeastShrunk));

    private bool CanShrink(Patch patch) => patch.Shrinkings < MostShrinkings && Left >= Cells / 2;

    // Fills the patches that are new, and resizes those that do not fit, until all do or the runs are spent.
    private Failure? Settle()
    {
        Failure? failure = null;
        while (true)
        {
            patches.ForEach(patch => patch.Update(sampler.Runs));
            var wanting = patches.FindAll(patch => patch.Fillings == 0 || (patch.Fit is null && patch.Fillings < MostFillings));
            if (wanting.Count > 0 && Left > 0)
            {
                var random = sampler.NextRandom();
                Make(wanting.ConvertAll(patch => patch.Filling(random)), Left);
                continue;
            }

            tooWide.UnionWith(patches.Where(patch => patch.Fit is { MissesAFeature: true }).Select(patch => patch.Region));
            var resized = patches.ConvertAll(Resized);
            if (resized.SequenceEqual(patches))
                break;
            patches.Clear();
            patches.AddRange(resized);
        }

        if (patches.RemoveAll(patch => patch.Fit is null) > 0)
            failure = Left <= 0 ? OutOfRuns : sampler.LastRefusal ?? new Failure(FailureReason.Singular, "no lifted state heals to there");
        Atlas = new Atlas(sampler.Space, patches.ConvertAll(patch => patch.Fit!), [.. AbsorbingBounds()]);
        LookBeforeHealing();
        return failure;
    }

    private void LookBeforeHealing()
    {
        if (hasLooked || Left < Cells || Atlas.Fits.FirstOrDefault(fit => fit.HasWeakDirections) is not { Region: var region })
            return;
        (hasLooked, Unhealed) = (true, Aim.Near(region, sampler.Aside(region, Cells / 2, healingTime: 0, sampler.Delta))?.Conditioning);
    }

    private Patch Resized(Patch patch)
    {
        if (patch.Fit is not { } fit)
            return patch.Shrinkings < MostRetreats && Left > 0 ? Shrunk(patch) : patch;
        if (fit.Test.IsFailed)
            return CanShrink(patch) ? Shrunk(patch) : patch;

        // A variable may have started with a width far below its noise.
        var (region, variables) = (patch.Region, sampler.Space.Variables);
        bool IsFaint(int i) => i < variables && 2 * region.Extents[i] <= sampler.Space.Widest(i)
            && fit.Noise[i] > FaintSlope * region.Extents[i] * Math.Sqrt((double)fit.Runs / Monomials.In(region.Space.Size).Fitted) / 2;
        return patch.Shrinkings == 0 && Left >= Cells && !fit.IsNoisierAtItsRim && Enumerable.Range(0, variables).Any(IsFaint)
            ? new Patch(region.Stretched(i => IsFaint(i) ? 2 : 1))
            : patch;
    }

    // Where the budget cuts a batch short, each order keeps its first runs.
    private void Make(List<Order> orders, int most)
    {
        var kept = new List<Order>();
        foreach (var order in orders)
            kept.Add(order with { Sites = [.. order.Sites.Take(most - kept.Sum(earlier => earlier.Sites.Count))] });
        sampler.Make(kept);
    }

    private IEnumerable<AbsorbingBound> AbsorbingBounds() =>
        from i in Enumerable.Range(0, sampler.Space.Variables)
        from bound in new[] { sampler.Space.Bounds.Lower[i], sampler.Space.Bounds.Upper[i] }.Where(double.IsFinite)
        let started = sampler.Runs.Where(run => !run.IsRefused && run.Input[i] == bound).ToList()
        where started.Count >= LeastAbsorbed && started.All(run => run.Healed[i] == bound && run.Drift[i] == 0)
        select new AbsorbingBound(i, bound);
}
