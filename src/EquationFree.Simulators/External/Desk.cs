using System.Diagnostics;
using EquationFree.Bursts;

namespace EquationFree.Simulators.External;

/// <summary>A worker with the jobs that it has been sent; it is running the first.</summary>
internal sealed class Desk(Worker worker)
{
    private readonly Stopwatch clock = new();
    private Job? last;

    public Worker Worker => worker;

    public Queue<Job> Jobs { get; } = [];

    public bool HasAnswered => last is not null;

    public TimeSpan Silence => clock.Elapsed;

    public void Give(Job job)
    {
        if (Jobs.Count == 0)
            clock.Restart();
        Jobs.Enqueue(job);
        worker.Send(Request.Write(job.Burst));
    }

    public void Advance()
    {
        last = Jobs.Dequeue();
        clock.Restart();
    }

    public string Describe(string what) =>
        $"The simulator {what}\n  The request: {Request.Describe((Jobs.FirstOrDefault() ?? last!).Burst)}\n{worker.LastWords}";

    public SimulatorException Fault(string what) => new(Describe(what));
}
