using System.Diagnostics;
using EquationFree.Bursts;

namespace EquationFree.Simulators.External;

/// <summary>Runs a command to its end.</summary>
internal static class OneShot
{
    /// <summary>Copies the command's standard output to a stream. Its input is empty.</summary>
    /// <param name="command">The program and its arguments.</param>
    /// <param name="folder">Where it runs.</param>
    /// <param name="output">Takes the standard output, up to a limit in bytes. If null, that output counts as logging.</param>
    /// <param name="timeout">The time allowed; null for no limit.</param>
    /// <param name="cancellation">Ends the command.</param>
    /// <exception cref="SimulatorException">It failed, wrote too much or ran out of time.</exception>
    public static void Run(
        string[] command, string folder, (Stream Stream, long Limit)? output, TimeSpan? timeout, CancellationToken cancellation)
    {
        using var process = new ChildProcess(command, folder);
        process.Input.Dispose();
        var (clock, excess) = (Stopwatch.StartNew(), false);
        var reader = ChildProcess.Pump(() => excess = !Copy(process, output));
        while (!process.WaitForExit(TimeSpan.FromMilliseconds(100)) && !Volatile.Read(ref excess))
        {
            cancellation.ThrowIfCancellationRequested();
            if (clock.Elapsed > timeout)
                throw Fault(Invariant($"did not finish within the timeout of {timeout.Value.TotalSeconds} s"));
        }

        process.End();
        if (!reader.Join(TimeSpan.FromSeconds(10)))
            throw Fault("left a process behind that holds its output open");
        if (excess)
            throw Fault(Invariant($"wrote more than the limit of {output!.Value.Limit >> 20} MiB"));
        if (process.Status != 0)
            throw Fault(process.Fate);

        SimulatorException Fault(string what) => new($"The command '{string.Join(' ', command)}' {what}.\n{process.LastWords}");
    }

    private static bool Copy(ChildProcess process, (Stream Stream, long Limit)? output)
    {
        using var source = process.Output;
        var buffer = new byte[1 << 16];
        while (source.Read(buffer) is > 0 and var count)
        {
            if (output is not var (stream, limit))
                process.LastWords.Add(buffer.AsSpan(0, count));
            else if (stream.Length + count <= limit)
                stream.Write(buffer, 0, count);
            else
                return false;
        }

        return true;
    }
}
