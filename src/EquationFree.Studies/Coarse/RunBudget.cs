using EquationFree.Bursts;
using EquationFree.Fitting;

namespace EquationFree.Studies.Coarse;

/// <summary>
/// A study's <c>max_runs</c>, in equal shares for its curves and trajectories. They run side by side, so one cannot have what another
/// leaves without the results depending on which is quicker.
/// </summary>
/// <param name="MaxRuns">The most runs in all; null if the study names none, and each part gets the default.</param>
/// <param name="Parts">The number of curves and trajectories.</param>
/// <param name="Liftings">The number of liftings. The audit repeats some runs under each but the first.</param>
internal sealed record RunBudget(int? MaxRuns, int Parts, int Liftings)
{
    /// <summary>So many runs are kept back for the direct checks, but at most this share. They also get what the fits leave.</summary>
    private const double ForChecks = 100, GreatestShareForChecks = 0.08;

    /// <summary>The most runs of one part, its audit's included.</summary>
    public int? Share => MaxRuns / Parts;

    /// <summary>The most runs for the fits of one part.</summary>
    public int? ForFits => Share is { } share
        ? Math.Max(1, (int)((share - Chance.MostRuns - Math.Min(ForChecks, GreatestShareForChecks * share)) / WithAudit))
        : null;

    private double WithAudit => 1 + (Liftings - 1.0) / Sampler.LiftedEvery;

    /// <summary>What to do about fits that need so many runs.</summary>
    public string Remedy(int needed)
    {
        var runs = (needed * WithAudit + Chance.MostRuns + ForChecks) * Parts;
        var unit = Math.Pow(10, Math.Floor(Math.Log10(runs)) - 1);
        return runs > Effort.MostRuns
            ? "No number of runs that eqfree can hold is likely to do. Lengthen delta, or simulate a larger system."
            : Invariant($"About max_runs = {Math.Ceiling(runs / unit) * unit:f0} would do, and --resume keeps the runs made so far.");
    }

    /// <summary>A simulator that answers no batch which would take it past one part's share.</summary>
    public ISimulator Cap(CountingSimulator counter) => Share is { } share ? new Capped(counter, share) : counter;

    private sealed class Capped(CountingSimulator counter, int share) : ISimulator
    {
        private int asked;

        public IReadOnlyList<BurstResult> Run(IReadOnlyList<Burst> bursts, CancellationToken cancellation = default) =>
            Interlocked.Add(ref asked, bursts.Count) <= share
                ? counter.Run(bursts, cancellation)
                : throw new SimulatorException(Invariant($"max_runs allows this part of the study {share} runs, and it needs more."));
    }
}
