using EquationFree.Solving;

namespace EquationFree.Krylov;

/// <summary>The slow modes of a map at a point.</summary>
/// <param name="Space">The subspace, all of which was measured there.</param>
/// <param name="Pairs">The modes that grow, and the slowest of those that decay.</param>
/// <param name="Rest">The modulus below which modes are left out.</param>
/// <param name="Drift">How much any mode changes over delta, at most.</param>
/// <param name="IsWhole">Whether a random direction showed that no other mode grows.</param>
internal sealed record SlowModes(Subspace Space, IReadOnlyList<RitzPair> Pairs, double Rest, double Drift, bool IsWhole);

/// <summary>
/// Grows a new subspace until it has the slow modes. Each round is one batch, with a direction for everything that is still open. So the
/// numbers do not depend on how many workers share it.
/// </summary>
/// <param name="Quotients">The map, and how its derivatives are taken.</param>
/// <param name="Seeds">The directions to start with: the slow ones of a point nearby.</param>
internal sealed record ModeSearch(Directional Quotients, IReadOnlyList<Vector> Seeds)
{
    /// <summary>
    /// A multiplier is wanted to a share of its distance from the unit circle: the first if it is the nearest or the largest, else the
    /// second.
    /// </summary>
    private const double FineShare = 2e-3, RoughShare = 0.05;

    /// <summary>No multiplier is wanted more finely than this share of the drift.</summary>
    private const double Finest = 1e-7;

    /// <summary>
    /// A random direction of n variables has about 1/√n along any mode. It has less than this share of that once in 125 times, and
    /// only then is a growing mode missed at one point. The next point draws another.
    /// </summary>
    private const double Chance = 0.01;

    /// <summary>The search ends when so many rounds have not brought what is open below this share.</summary>
    private const int Patience = 6;

    private const double Stalled = 0.7;

    /// <summary>The share of its distance from the circle to which the largest multiplier is wanted.</summary>
    public double LeadingShare { get; init; } = FineShare;

    /// <summary>The same for those that are nearest to the circle.</summary>
    public double NearestShare { get; init; } = FineShare;

    /// <summary>Whether to look for modes that the seeds do not lead to.</summary>
    public bool IsThorough { get; init; } = true;

    /// <summary>Whether to look, where all modes decay, for one that does so more slowly than those that the seeds lead to.</summary>
    public bool SeeksSlowest { get; init; }

    /// <summary>What else the subspace is needed for.</summary>
    public Func<Subspace, IEnumerable<Need>> Further { get; init; } = _ => [];

    /// <summary>
    /// The modes to within a tenth or so. The fine modes of a first random direction slow a search down, so it pays to start again from
    /// these.
    /// </summary>
    public Outcome<SlowModes> Rough(Sample at) => (this with { LeadingShare = RoughShare, NearestShare = RoughShare }).At(at);

    public Outcome<SlowModes> At(Sample at)
    {
        var space = new Subspace(Quotients.Scales, Quotients.Layout.Count);

        // The seeds may stem from an earlier search at the same point, whose random directions would show nothing new.
        var random = new Random(BitConverter.DoubleToInt64Bits(at.Input.Sum() + Seeds.Sum(seed => seed.Sum())).GetHashCode());
        Probe Draw(int growing) =>
            new(space.Absorb(Quotients.Scales.Map(scale => scale * (random.NextDouble() - 0.5))).Normalize(2), growing);

        var probe = Seeds.Count == 0 ? Draw(growing: 0) : null;
        var added = space.Extend(Quotients, at, probe is null ? Seeds.Select(space.Absorb) : [probe.Direction]);
        var (pairs, history, wereOpen, seeded) = (new List<RitzPair>(), new List<double>(), 0, space.Count);
        while (!added.Failed)
        {
            if (Ritz.Of(space) is not { } ritz)
                return new Failure(FailureReason.Singular, "healing wipes out every direction");
            pairs = [.. ritz.Pairs.Select(pair => pair.After(pairs, space))];
            var slower = SeeksSlowest && pairs[0].Multiplier.Magnitude < 1 - Ritz.OnCircle ? probe?.Slower(space, ritz) : null;
            var open = Further(space).Concat(Needs(pairs, ritz.Drift)).Append(slower).OfType<Need>().Where(need => need.IsOpen).ToList();

            // One direction shows one mode of each multiplier. Once it has led to a new one, a twin of that needs another.
            var growing = pairs.Count(pair => pair.Multiplier.Magnitude + pair.Shift(pair.Noise) >= 1);
            if (growing >= Ritz.MostModes)
                return new SlowModes(space, pairs, ritz.Rest, ritz.Drift, IsWhole: false);
            var unexplained = probe?.Unexplained(space, ritz);
            var isWhole = unexplained is { IsOpen: false } && growing <= probe!.Growing;
            if (IsThorough && !isWhole && unexplained is not { IsOpen: true })
            {
                // Where many have been found beyond the seeds, more directions at once save rounds.
                var more = Enumerable.Range(0, Math.Max(0, growing - seeded) / 2).Select(_ => Draw(growing).Direction);
                probe = Draw(growing);
                unexplained = new Need([probe.Direction, .. more], Error: 1, Allowed: 0);
            }

            // While modes may still be missing, the search goes on as long as there is room.
            if (unexplained is { IsOpen: true } || open.Count != wereOpen)
                history.Clear();
            wereOpen = open.Count;
            history.Add(open.Sum(need => Math.Log(need.Error)));
            var isStuck = history.Count > Patience && history[^1] > history[^(Patience + 1)] + Math.Log(Stalled);
            var directions = open.Concat(unexplained is { IsOpen: true } ? [unexplained] : []).SelectMany(need => need.Directions);
            added = isStuck ? 0 : space.Extend(Quotients, at, directions);
            if (added is { Failed: false, Value: 0 })
                return new SlowModes(space, pairs, ritz.Rest, ritz.Drift, isWhole || space.Count == space.Variables);
        }

        return added.Failure;
    }

    private IEnumerable<Need> Needs(IReadOnlyList<RitzPair> pairs, double drift)
    {
        var nearest = pairs.Min(pair => pair.Margin);
        return pairs.Where(pair => pair.Multiplier.Imaginary >= 0).Select((pair, k) =>
        {
            var wanted = k == 0 ? LeadingShare * Math.Min(pair.Margin, pair.Multiplier.Magnitude)
                : pair.Margin * (pair.Margin <= 2 * nearest && pair.Multiplier.Magnitude > Ritz.Slow ? NearestShare : RoughShare);
            var floor = pair.Shift(pair.Noise + Residue.Leak * pair.ResidualLength + (Quotients.IsCentred ? 0 : Quotients.Step * drift));
            return new Need(pair.Residual, pair.Unconverged, Math.Max(Math.Max(wanted, Finest * drift), floor));
        });
    }

    /// <summary>A random direction, which was drawn when so many modes were known to grow.</summary>
    private sealed record Probe(Vector Direction, int Growing)
    {
        private readonly Residue ofGrowing = new(), ofSlower = new();

        /// <summary>What it could hold of an unknown mode that grows.</summary>
        public Need Unexplained(Subspace space, Ritz ritz) => Beyond(1, ofGrowing, space, ritz);

        /// <summary>What it could hold of an unknown mode that is slower than all that are known.</summary>
        public Need Slower(Subspace space, Ritz ritz) => Beyond(ritz.Pairs[0].Multiplier.Magnitude, ofSlower, space, ritz);

        private Need Beyond(double radius, Residue residue, Subspace space, Ritz ritz)
        {
            var (residual, noise) = ritz.Unexplained(Direction, radius);
            return residue.Renew(space, Math.Max(radius * Chance / Math.Sqrt(space.Variables), noise), residual);
        }
    }
}
