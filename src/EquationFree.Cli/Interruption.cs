using System.Runtime.InteropServices;

namespace EquationFree.Cli;

/// <summary>While it lives, Ctrl-C, SIGTERM and SIGHUP cancel a token instead of ending the process.</summary>
internal sealed class Interruption : IDisposable
{
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(1);

    private readonly CancellationTokenSource source = new();
    private readonly PosixSignalRegistration[] registrations;

    public Interruption() => registrations = [On(PosixSignal.SIGHUP, 1), On(PosixSignal.SIGINT, 2), On(PosixSignal.SIGTERM, 15)];

    public CancellationToken Token => source.Token;

    /// <summary>The number of the signal that came.</summary>
    public int Signal { get; private set; }

    /// <summary>
    /// Does the work on another thread. After a signal it has a moment to stop, and is then left to end with the process.
    /// </summary>
    public T Await<T>(Func<T> work)
    {
        var task = Task.Factory.StartNew(work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        var finished = ((IAsyncResult)task).AsyncWaitHandle;
        WaitHandle.WaitAny([finished, Token.WaitHandle]);
        finished.WaitOne(Grace);
        Token.ThrowIfCancellationRequested();
        return task.GetAwaiter().GetResult();
    }

    // The source is not disposed: work that was left behind may still use its token.
    public void Dispose() => Array.ForEach(registrations, registration => registration.Dispose());

    private PosixSignalRegistration On(PosixSignal signal, int number) => PosixSignalRegistration.Create(signal, context =>
    {
        (context.Cancel, Signal) = (true, number);
        _ = source.CancelAsync();
    });
}
