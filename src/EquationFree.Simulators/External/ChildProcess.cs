using System.ComponentModel;
using System.Diagnostics;
using EquationFree.Bursts;

namespace EquationFree.Simulators.External;

/// <summary>A user's command, started with no shell, that does not outlive this process and takes its descendants with it.</summary>
/// <remarks>
/// The command leads a <see cref="ProcessGroup"/>. Where that can be signalled, a guard waits on a pipe from this process. When the
/// pipe closes, be it by kill -9, the guard ends the group, orphans included. Elsewhere the living process tree is ended.
/// </remarks>
internal sealed class ChildProcess : IDisposable
{
    // TERM comes first so that a launcher such as srun can cancel its remote task. The script sees a process id and no text of the user's.
    // It has no "--" before the group, which BusyBox would reject.
    private const string GuardScript = """
        exec 2>/dev/null; read -r _; kill -TERM "-$1"
        for _ in 1 2 3 4 5 6 7 8 9 10; do kill -0 "-$1" || exit; sleep 0.1; done
        kill -KILL "-$1"
        """;

    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(2);

    private readonly Process process;
    private readonly Process? guard;
    private readonly Thread logger;
    private readonly Lock gate = new();
    private bool ended;

    /// <exception cref="SimulatorException">The command cannot be started.</exception>
    public ChildProcess(IReadOnlyList<string> command, string folder)
    {
        var program = Executable.Find(command[0], folder) ?? throw new SimulatorException(Executable.WhyMissing(command[0], folder));
        process = Start([program, .. command.Skip(1)], folder);
        (Input, Output) = (process.StandardInput.BaseStream, process.StandardOutput.BaseStream);
        guard = ProcessGroup.CanBeSignalled ? Start(["/bin/sh", "-c", GuardScript, "eqfree-guard", Invariant($"{process.Id}")], "/") : null;
        var errors = process.StandardError.BaseStream;
        logger = Pump(() =>
        {
            using (errors)
            {
                var buffer = new byte[1 << 16];
                while (errors.Read(buffer) is > 0 and var count)
                    LastWords.Add(buffer.AsSpan(0, count));
            }
        });
    }

    /// <summary>Its standard input, which the caller closes.</summary>
    public Stream Input { get; }

    /// <summary>Its standard output, which the caller closes.</summary>
    public Stream Output { get; }

    /// <summary>The end of its standard error.</summary>
    public LastWords LastWords { get; } = new();

    /// <summary>The status with which it has exited.</summary>
    public int Status => process.ExitCode;

    /// <summary>How it has exited, to follow "it". A shell's convention reports signal n as 128 + n.</summary>
    public string Fate => Status is > 128 and <= 192
        ? Invariant($"exited with status {Status} (signal {Status - 128})")
        : Invariant($"exited with status {Status}");

    /// <summary>Moves data on a thread of its own, which a busy thread pool cannot starve. A pipe that breaks ends the work.</summary>
    public static Thread Pump(Action work)
    {
        var thread = new Thread(() =>
        {
            try
            {
                work();
            }
            catch (IOException)
            {
                // The process has gone, which whoever waits for its exit reports.
            }
        })
        { IsBackground = true };
        thread.Start();
        return thread;
    }

    public bool WaitForExit(TimeSpan time) => process.WaitForExit(time);

    /// <summary>Ends the process and its descendants, and waits for that and for its last words.</summary>
    /// <param name="warn">Whether the process must be told first, because it has something elsewhere to cancel.</param>
    public void End(bool warn = false)
    {
        lock (gate)
        {
            if (ended)
                return;
            ended = true;
            if (!warn)
                KillTree();
            guard?.StandardInput.Close();
            guard?.WaitForExit(Grace);
            KillTree();
            process.WaitForExit(Grace);
            logger.Join(Grace);
        }
    }

    public void Dispose()
    {
        End();
        guard?.StandardOutput.Dispose();
        guard?.StandardError.Dispose();
        guard?.Dispose();
        process.Dispose();
    }

    private static Process Start(string[] command, string folder)
    {
        var start = ProcessGroup.LedBy(command);
        start.WorkingDirectory = folder;
        start.RedirectStandardInput = start.RedirectStandardOutput = start.RedirectStandardError = true;
        try
        {
            return Process.Start(start)!;
        }
        catch (Win32Exception error)
        {
            throw new SimulatorException($"'{command[0]}' cannot be started: {error.Message}", error);
        }
    }

    private void KillTree()
    {
        try
        {
            if (!process.HasExited)
                process.Kill(entireProcessTree: true);
        }
        catch (Exception error) when (error is AggregateException or Win32Exception)
        {
            // A descendant that runs as another user cannot be killed. It still sees its input close.
        }
    }
}
