using System.Text;
using EquationFree.Bursts;

namespace EquationFree.Simulators.External;

/// <summary>
/// Long-lived worker processes behind the burst seam. They start when there is work for them, and one that is lost is replaced.
/// After a <see cref="SimulatorException"/> the pool has no workers, and every call throws the same.
/// </summary>
internal sealed class WorkerPool(WorkerOptions options) : ISimulator, IDisposable
{
    /// <summary>How many workers a burst may cost before it is reported.</summary>
    private const int MostVictims = 3;

    /// <summary>How many requests a worker holds under a launcher, to hide the round trip.</summary>
    private const int LaunchedDepth = 4;

    private readonly Lock gate = new();
    private readonly LinkedList<Job> waiting = [];
    private readonly Dictionary<Worker, Desk> desks = [];
    private readonly HashSet<Worker> living = [];
    private TimeSpan patience = TimeSpan.FromSeconds(10);
    private volatile string? failure;
    private int replaced, answered;

    /// <summary>How many bursts its workers have run to their end.</summary>
    public int Answered
    {
        get
        {
            lock (gate)
                return answered;
        }
    }

    public IReadOnlyList<BurstResult> Run(IReadOnlyList<Burst> bursts, CancellationToken cancellation = default) =>
        Run([.. bursts.Select(burst => new Job(burst))], cancellation);

    /// <summary>Hands out all the jobs at once, so that one calling thread can keep every worker busy, and waits for them.</summary>
    public BurstResult[] Run(Job[] jobs, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        try
        {
            Update(() => Array.ForEach(jobs, job => waiting.AddLast(job)));
            foreach (var job in jobs)
            {
                while (failure is null && !job.Result.Wait(millisecondsTimeout: 100, cancellation))
                    Update(Watch);
            }

            return failure is null ? [.. jobs.Select(job => job.Result.Result)] : throw new SimulatorException(failure);
        }
        finally
        {
            Array.ForEach(jobs, job => job.Close("nobody waits for it"));
        }
    }

    /// <summary>Ends the workers, and waits until they have gone.</summary>
    public void Dispose()
    {
        Worker[] leaving;
        lock (gate)
        {
            Close("The simulator's workers have been stopped.");
            leaving = [.. living];
        }

        Array.ForEach(leaving, worker => worker.Dispose());
    }

    /// <summary>Every event goes through here: it changes the state under the lock, and then idle workers get work.</summary>
    private void Update(Action change)
    {
        lock (gate)
        {
            try
            {
                if (failure is not null)
                    return;
                change();
                Dispatch();
            }
            catch (SimulatorException error)
            {
                Close(error.Message);
            }
        }
    }

    private void Close(string reason)
    {
        failure ??= reason;
        foreach (var desk in desks.Values)
            desk.Worker.Dismiss(idle: desk.Jobs.Count == 0);
        desks.Clear();
    }

    private void Dispatch()
    {
        for (; waiting.First?.Value is { } job; waiting.RemoveFirst())
        {
            if (!Request.CanCarry(job.Burst))
                job.Close("the request holds a value that is not finite");
            if (!job.IsOpen)
                continue;
            if (FreeDesk() is not { } desk)
                return;
            desk.Give(job);
        }

        // A launched worker that has never answered may be waiting for a slot that our other workers hold for good. They help it out.
        foreach (var idle in desks.Values.Where(desk => options.IsLaunched && desk.Jobs.Count == 0))
        {
            var stalled = desks.Values.Where(desk => !desk.HasAnswered).SelectMany(desk => desk.Jobs)
                .FirstOrDefault(job => job.IsOpen && !desks.Values.Any(desk => desk.HasAnswered && desk.Jobs.Contains(job)));
            if (stalled is null)
                return;
            idle.Give(stalled);
        }
    }

    private Desk? FreeDesk()
    {
        var depth = options.IsLaunched ? LaunchedDepth : 1;
        var least = desks.Values.Where(desk => desk.HasAnswered && desk.Jobs.Count < depth).MinBy(desk => desk.Jobs.Count);
        return least?.Jobs.Count != 0 && desks.Count < options.Count ? Hire() : least;
    }

    private Desk Hire()
    {
        var worker = new Worker(options, (from, reply) => Update(() => Hear(from, reply)), Bury);
        living.Add(worker);
        return desks[worker] = new Desk(worker, options.Clock);
    }

    private void Hear(Worker worker, Reply reply)
    {
        if (!desks.TryGetValue(worker, out var desk))
            return;
        if (desk.Jobs.Count == 0)
            throw desk.Fault($"wrote a JSON object that nobody asked for: {Excerpt(reply)}. Each request gets one reply.");
        try
        {
            desk.Jobs.Peek().Answer(reply);
        }
        catch (FormatException error) when (desk.Jobs.Peek().Burst.IsTentative)
        {
            desk.Jobs.Peek().Close($"the worker answered in the wrong shape: {error.Message}");
        }
        catch (FormatException error)
        {
            throw desk.Fault($"answered in the wrong shape: {error.Message}.\n  The reply: {Excerpt(reply)}");
        }

        patience = new[] { patience, 3 * desk.Silence }.Max();
        desk.Advance();
        answered++;

        static string Excerpt(Reply reply) =>
            Encoding.UTF8.GetString(reply.Line.AsSpan(0, Math.Min(reply.Line.Length, 300))) + (reply.Line.Length > 300 ? "..." : "");
    }

    private void Bury(Worker worker, string fate)
    {
        Update(() => Replace(worker, fate));
        lock (gate)
            living.Remove(worker);
    }

    private void Replace(Worker worker, string fate)
    {
        if (!desks.Remove(worker, out var desk))
            return;
        worker.Dismiss(idle: false);
        foreach (var unstarted in desk.Jobs.Skip(1).Reverse())
            waiting.AddFirst(unstarted);
        var suspect = desk.Jobs.TryPeek(out var job) && job.IsOpen ? job : null;
        if (suspect is { Burst.IsTentative: true })
        {
            suspect.Close($"the worker {fate}");
            return;
        }

        suspect?.Victims += 1;
        if (suspect?.Victims == MostVictims)
            throw desk.Fault(Invariant($"died before it answered: it {fate}. {MostVictims} workers in a row were lost on this request."));

        // A worker may die after every few bursts, so the notices thin out.
        if (int.IsPow2(++replaced))
            options.Notice?.Invoke(Invariant($"A worker {fate}; it is replaced and its bursts are rerun ({replaced} lost so far)."));

        // On a fresh worker, so that a death with another cause is not held against the burst again.
        if (suspect is not null)
            Hire().Give(suspect);
    }

    private void Watch()
    {
        const string Causes = "It may be slow, hang, not flush after each reply, or reply with a line that is not valid JSON.";
        foreach (var desk in desks.Values.Where(desk => desk.Jobs.Any(job => job.IsOpen)).ToList())
        {
            if (desk.Silence > options.Timeout)
            {
                var late = Invariant($"gave no reply within the timeout of {options.Timeout.Value.TotalSeconds} s");
                // Under a launcher, silence may also mean that a node has been lost.
                var job = desk.Jobs.Peek();
                if (!job.Burst.IsTentative && (!options.IsLaunched || job.Victims == MostVictims - 1))
                    throw desk.Fault($"{late}. {Causes}");
                Replace(desk.Worker, late);
            }
            else if (desk.Silence > patience)
            {
                patience = 2 * desk.Silence;
                var advice = options.Timeout is null ? " A timeout under [simulator] would end the wait." : "";
                options.Notice?.Invoke(desk.Describe(Invariant($"has been silent for {desk.Silence.TotalSeconds:F0} s. {Causes}{advice}")));
            }
        }
    }
}
