using EquationFree.Bursts;

namespace EquationFree.Simulators.External;

/// <summary>A worker with the jobs that it has been sent; it is running the first.</summary>
internal sealed class Desk(Worker worker, TimeProvider clock)
{
    private long started;
    private Job? last;

    public Worker Worker => worker;

    public Queue<Job> Jobs { get; } = [];

    public bool HasAnswered => last is not null;

    public TimeSpan Silence => clock.GetElapsedTime(started);

    public void Give(Job job)
    {
        if (Jobs.Count == 0)
            started = clock.GetTimestamp();
        Jobs.Enqueue(job);
        worker.Send(Request.Write(job.Burst));
    }

    public void Advance()
    {
        last = Jobs.Dequeue();
        started = clock.GetTimestamp();
    }

    public string Describe(string what) =>
        $"The simulator {what}\n  The request: {Request.Describe((Jobs.FirstOrDefault() ?? last!).Burst)}\n{worker.LastWords}";

    public SimulatorException Fault(string what) => new(Describe(what));
}
