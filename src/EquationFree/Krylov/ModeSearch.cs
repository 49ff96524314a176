using EquationFree.Solving;

namespace EquationFree.Krylov;

/// <summary>The slow modes of a map at a point.</summary>
/// <param name="Space">The subspace, all of which was measured there.</param>
/// <param name="Pairs">The modes that grow, and the slowest of those that decay.</param>
/// <param name="Rest">The modulus below which modes are left out.</param>
/// <param name="IsWhole">Whether a random direction showed that no other mode grows.</param>
internal sealed record SlowModes(Subspace Space, IReadOnlyList<RitzPair> Pairs, double Rest, bool IsWhole);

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

    /// <summary>No multiplier is wanted more finely than this.</summary>
    private const double Finest = 1e-8;

    /// <summary>
    /// A random direction of n variables has about 1/√n along any mode. It has less than this share of that once in 125 times, and
    /// only then is a growing mode missed at one point. The next point draws another.
    /// </summary>
    private const double Chance = 0.01;

    /// <summary>The search ends when so many rounds have not brought what is open below this share.</summary>
    private const int Patience = 12;

    private const double Stalled = 0.8;

    /// <summary>The share of its distance from the circle to which the largest multiplier is wanted.</summary>
    public double LeadingShare { get; init; } = FineShare;

    /// <summary>Whether to look for modes that the seeds do not lead to.</summary>
    public bool IsThorough { get; init; } = true;

    /// <summary>What else the subspace is needed for.</summary>
    public Func<Subspace, IEnumerable<Need>> Further { get; init; } = _ => [];

    public Outcome<SlowModes> At(Sample at)
    {
        var space = new Subspace(Quotients.Scales, Quotients.Layout.Count);
        var random = new Random(BitConverter.DoubleToInt64Bits(at.Input[^1] + at.Input.Sum()).GetHashCode());
        Vector Draw() => space.Absorb(Quotients.Scales.Map(scale => scale * (random.NextDouble() - 0.5))).Normalize(2);

        // The probe is a random direction, and is drawn when so many modes are known to grow.
        (Vector Direction, int Growing)? probe = Seeds.Count == 0 ? (Draw(), 0) : null;
        var added = space.Extend(Quotients, at, probe is var (first, _) ? [first] : Seeds.Select(space.Absorb));
        for (var history = new List<double>(); !added.Failed;)
        {
            if (Ritz.Of(space) is not { } ritz)
                return new Failure(FailureReason.Singular, "healing wipes out every direction");
            List<Need> needs = [.. Further(space), .. Needs(ritz.Pairs)];

            // One direction shows one mode of each multiplier. Once it has led to a new one, a twin of that needs another.
            var growing = ritz.Pairs.Count(pair => pair.Multiplier.Magnitude + pair.Shift(pair.Noise) >= 1);
            var unexplained = probe is var (direction, _) ? Unexplained(ritz, direction) : null;
            var isSpent = unexplained is null || (!unexplained.IsOpen && growing > probe?.Growing);
            var isWhole = !isSpent && unexplained is { IsOpen: false };
            if (IsThorough && isSpent && !space.IsFull)
            {
                probe = (Draw(), growing);
                unexplained = new Need([probe.Value.Direction], double.MaxValue);
                history.Clear();
            }

            var open = needs.Concat(unexplained is null ? [] : [unexplained]).Where(need => need.IsOpen).ToList();
            history.Add(open.Sum(need => Math.Log(need.Excess)));
            var isStuck = history.Count > Patience && history[^1] > history[^(Patience + 1)] + Math.Log(Stalled)
                && space.Count > Patience * 2 + 4 * ritz.Pairs.Count;
            added = isStuck ? 0 : space.Extend(Quotients, at, open.SelectMany(need => need.Directions));
            if (added is { Failed: false, Value: 0 })
                return new SlowModes(space, ritz.Pairs, ritz.Rest, isWhole || space.Count == space.Variables);
        }

        return added.Failure;
    }

    private Need Unexplained(Ritz ritz, Vector probe)
    {
        var (residual, length, noise) = ritz.Unexplained(probe);
        return new Need(residual, length / Math.Max(Chance / Math.Sqrt(Quotients.Layout.Count), noise));
    }

    private IEnumerable<Need> Needs(IReadOnlyList<RitzPair> pairs)
    {
        var nearest = pairs.Min(pair => pair.Margin);
        return pairs.Where(pair => pair.Multiplier.Imaginary >= 0).Select((pair, k) =>
        {
            var wanted = k == 0 ? LeadingShare * Math.Min(pair.Margin, pair.Multiplier.Magnitude)
                : pair.Margin * (pair.Margin <= 2 * nearest ? FineShare : RoughShare);
            var floor = pair.Noise + (Quotients.IsCentred ? 0 : Quotients.Step);
            return new Need(pair.Residual, Math.Min(pair.Shift(pair.ResidualLength) / Math.Max(wanted, Finest), pair.ResidualLength / floor));
        });
    }
}

/// <summary>Something that a subspace is to give.</summary>
/// <param name="Directions">The coordinates of the directions that would help.</param>
/// <param name="Excess">Its error, as a multiple of what is allowed.</param>
internal sealed record Need(Vector[] Directions, double Excess)
{
    public bool IsOpen => !(Excess <= 1);
}
