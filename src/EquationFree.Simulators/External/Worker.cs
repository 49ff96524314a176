using System.Collections.Concurrent;

namespace EquationFree.Simulators.External;

/// <summary>One worker process. Its pipes are served by threads of their own, so neither side ever blocks on a full one.</summary>
internal sealed class Worker : IDisposable
{
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(2);

    private readonly ChildProcess process;
    private readonly BlockingCollection<byte[]> requests;
    private readonly TaskCompletionSource<bool> dismissal = new();
    private readonly Thread supervisor;
    private volatile string? fault;

    /// <param name="options">What to start.</param>
    /// <param name="replied">Called with each reply, in order.</param>
    /// <param name="ended">Called once, when the process and its descendants have gone, with words that follow "it".</param>
    public Worker(WorkerOptions options, Action<Worker, Reply> replied, Action<Worker, string> ended)
    {
        process = new ChildProcess([.. options.Launcher, .. options.Command], options.Folder);
        requests = [];
        ChildProcess.Pump(Write);
        var reader = ChildProcess.Pump(() => Read(replied));
        supervisor = ChildProcess.Pump(() => ended(this, Supervise(reader, options.IsLaunched)));
    }

    public LastWords LastWords => process.LastWords;

    /// <summary>Queues a request, and returns at once.</summary>
    public void Send(byte[] request) => requests.Add(request);

    /// <summary>Closes its input, and returns at once. An idle worker gets a moment to end by itself before it is killed.</summary>
    public void Dismiss(bool idle)
    {
        requests.CompleteAdding();
        dismissal.TrySetResult(idle);
    }

    /// <summary>Ends the worker, and waits until it has gone.</summary>
    public void Dispose()
    {
        Dismiss(idle: false);
        supervisor.Join();
    }

    private void Write()
    {
        using var input = process.Input;
        foreach (var request in requests.GetConsumingEnumerable())
        {
            input.Write(request);
            input.Flush();
        }
    }

    private void Read(Action<Worker, Reply> replied)
    {
        using var output = process.Output;
        var lines = new LineReader(output);
        try
        {
            while (lines.Read() is { } line)
                Hear(line);
            Hear(lines.Rest);
        }
        catch (InvalidDataException error)
        {
            fault = $"wrote too much: {error.Message}";
        }
        finally
        {
            dismissal.TrySetResult(true);
        }

        void Hear(byte[] line)
        {
            if (Reply.Read(line) is { } reply)
                replied(this, reply);
            else
                LastWords.Add([.. line, (byte)'\n']);
        }
    }

    private string Supervise(Thread reader, bool launched)
    {
        using (process)
        {
            // The end of its output does not show that a worker has died, for a child of its own may hold the pipe open.
            while (!dismissal.Task.Wait(TimeSpan.FromMilliseconds(100)) && !process.WaitForExit(TimeSpan.Zero))
                continue;
            var exited = process.WaitForExit(dismissal.Task is { IsCompleted: true, Result: true } ? Grace : TimeSpan.Zero);
            process.End(warn: launched);
            reader.Join(Grace);
            return fault ?? (exited ? process.Fate : "closed its output");
        }
    }
}
