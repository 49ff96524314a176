using System.Security.Cryptography;
using EquationFree.Bursts;

namespace EquationFree.Simulators.External;

/// <summary>Records each reply of a pool's workers as it arrives, and answers from the journal whatever has finished before.</summary>
internal sealed class JournalledSimulator(WorkerPool pool, Journal journal) : ISimulator
{
    public IReadOnlyList<BurstResult> Run(IReadOnlyList<Burst> bursts, CancellationToken cancellation = default)
    {
        var asked = new Dictionary<string, int>();
        return pool.Run([.. bursts.Select(burst => JobFor(burst, asked))], cancellation);
    }

    private Job JobFor(Burst burst, Dictionary<string, int> asked)
    {
        if (!Request.CanCarry(burst))
            return new Job(burst);

        // A repeat within a batch gets a new key: a simulator that ignores its seed answers differently, and that noise must show.
        var digest = Convert.ToHexStringLower(SHA256.HashData(Request.Write(burst)).AsSpan(0, 16));
        var key = Invariant($"{digest}.{asked[digest] = asked.GetValueOrDefault(digest) + 1}");
        return Recall(key, burst) ?? new Job(burst, (reply, result) => journal.Append(
            key, journal.IsPacked && result.Error is null ? PackedValues.Pack(burst, result) : reply.Line));
    }

    private Job? Recall(string key, Burst burst)
    {
        if (journal.Find(key) is not { } line)
            return null;
        try
        {
            var job = new Job(burst);
            job.Recall(PackedValues.IsPacked(line)
                ? PackedValues.Unpack(burst, line)
                : (Reply.Read(line) ?? throw new FormatException("it is no reply")).Answer(burst));
            return job;
        }
        catch (FormatException)
        {
            // The line is damaged, so the burst is run again.
            return null;
        }
    }
}
