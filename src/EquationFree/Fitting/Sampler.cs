using EquationFree.Bursts;
using EquationFree.Coarse;

namespace EquationFree.Fitting;

/// <summary>
/// Makes single runs with independent seeds, and keeps them all. A run depends only on the runs before it, and never on how many may
/// follow, so a study that is resumed with a larger budget asks for the same ones again.
/// </summary>
/// <param name="stepper">The model and its healing time.</param>
/// <param name="delta">The time over which the drift is measured.</param>
/// <param name="scheme">How a run gives the healed state and its drift.</param>
/// <param name="space">The positions.</param>
internal sealed class Sampler(ImplicitStepper stepper, double delta, ProjectiveScheme scheme, Space space)
{
    /// <summary>One run in so many goes on to a longer healing time, and one in so many is repeated under each other lifting.</summary>
    public const int LongerEvery = 2, LiftedEvery = 4;

    /// <summary>Runs aside, and under other liftings, take their seeds from beyond the most that there can be of the rest.</summary>
    private const int AsideSeeds = 1 << 28, LiftedSeeds = 1 << 29;

    private readonly CoarseModel model = stepper.Model;
    private readonly List<Run> runs = [], longer = [];
    private readonly List<(Region Region, int First, int Count, object? Reference)> batches = [];

    // The end state of one run of each batch, for liftings that lean on a reference. To keep all could fill the memory.
    private readonly List<(double[] Site, object State)> states = [];

    private (Region? Region, Aim? Aim) lastAim;
    private int aside;

    public Space Space => space;

    public IReadOnlyList<Run> Runs => runs;

    /// <summary>What the runs that went on showed after <see cref="LongerHealingTime"/>.</summary>
    public IReadOnlyList<Run> Longer => longer;

    /// <summary>The number of runs made, but for those under other liftings.</summary>
    public int Spent => runs.Count + aside;

    public double Delta => delta;

    public double HealingTime => stepper.HealingTime;

    public double LongerHealingTime => Clock.Longer(stepper.HealingTime, delta);

    /// <summary>Why the latest refused run was refused.</summary>
    public Failure? LastRefusal { get; private set; }

    /// <summary>Random numbers for choosing the next sites.</summary>
    public Random NextRandom() => new(Ensemble.OtherSeed(model.Seed, runs.Count + 1));

    /// <summary>The end state of a run near the centre of a region, if the simulator returns any.</summary>
    public object? StateNear(Region region) =>
        states.Count == 0 ? model.Reference : states.MinBy(each => region.Radius(each.Site)).State;

    /// <summary>What to lift so as to heal to a site in a region, as far as the runs show.</summary>
    public double[] InputFor(Region region, double[] site)
    {
        if (lastAim.Region != region)
            lastAim = (region, Aim.Near(region, runs));
        return lastAim.Aim?.At([site]).Single() ?? site;
    }

    /// <summary>Makes the runs of several orders as one batch.</summary>
    public void Make(IEnumerable<Order> orders)
    {
        var planned = new List<(double[] Site, double[] Input, Burst Burst)>();
        var firstBatch = batches.Count;
        foreach (var (region, sites) in orders.Where(order => order.Sites.Count > 0))
        {
            var reference = StateNear(region);
            batches.Add((region, runs.Count + planned.Count, sites.Count, reference));
            foreach (var (site, input) in sites.Zip(Aim.Near(region, runs)?.At(sites) ?? sites))
            {
                var index = runs.Count + planned.Count;
                double[] healing = index % LongerEvery == 0 ? [stepper.HealingTime, LongerHealingTime] : [stepper.HealingTime];
                planned.Add((site, input, BurstAt(input, index, healing) with { Reference = reference }));
            }
        }

        if (planned.Count == 0)
            return;
        var (start, results) = (runs.Count, model.RunEach([.. planned.Select(plan => plan.Burst)]));
        foreach (var ((site, input, burst), result) in planned.Zip(results))
        {
            if (runs.Count % LongerEvery == 0)
                longer.Add(Read(site, input, burst, result, LongerHealingTime, longer.Count));
            runs.Add(Read(site, input, burst, result, stepper.HealingTime, runs.Count));
            LastRefusal = result.Failure ?? LastRefusal;
        }

        foreach (var (region, first, count, _) in batches.Skip(firstBatch))
        {
            var answered = Enumerable.Range(first, count).Where(k => results[k - start] is { Failed: false, Value.State: not null });
            states.AddRange(answered.OrderBy(k => region.Radius(runs[k].Site)).Take(1)
                .Select(k => (runs[k].Site, results[k - start].Value.State!)));
        }
    }

    /// <summary>Runs over a region with other times, which the simulator may refuse. They are not kept.</summary>
    public List<Run> Aside(Region region, int count, double healingTime, double time)
    {
        var (other, random) = (new Sampler(stepper with { HealingTime = healingTime }, time, scheme, space), NextRandom());
        var sites = Enumerable.Range(1, count - 1).Select(_ => region.Draw(random)).Prepend(region.Centre).ToList();
        var inputs = (Aim.Near(region, runs)?.At(sites) ?? sites).ToList();
        var (first, reference) = (AsideSeeds + aside, StateNear(region));
        var bursts =
            inputs.Select((input, k) => other.BurstAt(input, first + k, [healingTime]) with { Reference = reference, IsTentative = true })
            .ToList();

        // A worker may die of such a time, so one run goes ahead of the rest.
        var results = model.RunEach(bursts[..1])[0].Failed ? [] : model.RunEach(bursts[1..]);
        aside += results.Length + 1;
        return [.. results.Select((result, k) => other.Read(sites[k + 1], inputs[k + 1], bursts[k + 1], result, healingTime, k))];
    }

    /// <summary>
    /// Repeats a share of the runs under another lifting, at the same sites. The first few of each batch lift the same states, and show
    /// how to aim the rest.
    /// </summary>
    public IReadOnlyList<Run> Under(string lifting)
    {
        List<Run> Repeat(List<(int Index, double[] Input, object? Reference)> plans)
        {
            var bursts = plans.ConvertAll(plan => BurstAt(plan.Input, LiftedSeeds + plan.Index, [stepper.HealingTime]) with
            {
                Lifting = lifting,
                Reference = plan.Reference,
            });
            return [.. model.RunEach(bursts).Select((result, k) =>
                Read(runs[plans[k].Index].Site, plans[k].Input, bursts[k], result, stepper.HealingTime, plans[k].Index / LiftedEvery))];
        }

        var pilot = Aim.RunsPerTerm * (space.Size + 1) / 2;
        var chosen = batches.ConvertAll(batch =>
            Enumerable.Range(batch.First, batch.Count).Where(k => k % LiftedEvery == LiftedEvery - 1 && !runs[k].IsRefused).ToList());
        var pilots = Repeat([.. batches.SelectMany((batch, b) => chosen[b].Take(pilot).Select(k => (k, runs[k].Input, batch.Reference)))]);
        var (aimed, known) = (new List<(int, double[], object?)>(), 0);
        foreach (var (batch, indices) in batches.Zip(chosen))
        {
            known += Math.Min(pilot, indices.Count);
            var rest = indices.Skip(pilot).ToList();
            var inputs = Aim.Near(batch.Region, pilots.Take(known))?.At(rest.Select(k => runs[k].Site)) ?? rest.Select(k => runs[k].Input);
            aimed.AddRange(rest.Zip(inputs, (k, input) => (k, input, (object?)batch.Reference)));
        }

        return [.. pilots, .. Repeat(aimed)];
    }

    private Burst BurstAt(double[] input, int index, double[] healingTimes)
    {
        var here = space.Dials.Index().Aggregate(model, (set, dial) => set.With(dial.Item.Name, input[space.Variables + dial.Index]));
        var times = healingTimes.SelectMany(time => scheme.Times(time, delta)).Distinct().Order();
        return here.BurstOf(input[..space.Variables], [.. times]) with { Seed = Ensemble.MemberSeed(model.Seed, index) };
    }

    private Run Read(double[] site, double[] input, Burst burst, Outcome<BurstResult> result, double healingTime, int index)
    {
        if (result.Failed)
            return new Run(site, input, [], [], index % Replicas.Count);
        var values = Array.ConvertAll(scheme.Times(healingTime, delta), time => result.Value.Values[Array.IndexOf(burst.Times, time)]);
        var healed = values[scheme.Anchor];
        double Drift(int i) => values.Zip(scheme.SlopeWeights, (row, weight) => weight * (row[i] - healed[i])).Sum();
        return new Run(site, input, healed, [.. healed.Select((_, i) => Drift(i))], index % Replicas.Count);
    }
}
