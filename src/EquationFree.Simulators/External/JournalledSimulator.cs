using System.Collections.Concurrent;
using System.Security.Cryptography;
using EquationFree.Bursts;

namespace EquationFree.Simulators.External;

/// <summary>Records each reply of a pool's workers as it arrives, and answers from the journal what an earlier run has finished.</summary>
internal sealed class JournalledSimulator(WorkerPool pool, Journal journal) : ISimulator
{
    private readonly ConcurrentDictionary<string, int> asked = [];

    public IReadOnlyList<BurstResult> Run(IReadOnlyList<Burst> bursts, CancellationToken cancellation = default) =>
        pool.Run([.. bursts.Select(JobFor)], cancellation);

    private Job JobFor(Burst burst)
    {
        if (!Request.CanCarry(burst))
            return new Job(burst);

        // A request that is repeated gets a new key: a simulator that ignores its seed answers differently, and that noise must show.
        var digest = Convert.ToHexStringLower(SHA256.HashData(Request.Write(burst)).AsSpan(0, 16));
        var key = Invariant($"{digest}.{asked.AddOrUpdate(digest, 1, (_, count) => count + 1)}");
        return Recall(key, burst) ?? new Job(burst, reply => journal.Append(key, reply));
    }

    private Job? Recall(string key, Burst burst)
    {
        if (journal.Find(key) is not { } reply)
            return null;
        try
        {
            var job = new Job(burst);
            job.Answer(reply);
            return job;
        }
        catch (FormatException)
        {
            // The line is damaged, so the burst is run again.
            return null;
        }
    }
}
