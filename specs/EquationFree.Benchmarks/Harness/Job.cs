using System.ComponentModel;
using System.Diagnostics;
using EquationFree.Verification;

namespace EquationFree.Benchmarks.Harness;

/// <summary>A program to run, pinned to its cores: by default to one.</summary>
internal sealed record Job(params IReadOnlyList<string> Command)
{
    public IReadOnlyList<int> Cores { get; init; } = [Bench.Cores[0]];

    public Dictionary<string, string> Environment { get; init; } = [];

    public string Folder { get; init; } = "";

    public Process Start()
    {
        var start = new ProcessStartInfo("taskset", ["-c", string.Join(',', Cores), .. Command])
        {
            WorkingDirectory = Folder,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        foreach (var (name, value) in Environment)
            start.Environment[name] = value;
        try
        {
            return Process.Start(start)!;
        }
        catch (Win32Exception error)
        {
            throw new InputException("The benchmarks need Linux and its taskset.", error);
        }
    }

    /// <summary>Runs the program to its end, which must be a success.</summary>
    public Finished Run() => Finish() is var finished && finished.Status == 0
        ? finished
        : throw new InputException($"{string.Join(' ', Command)} ended with status {finished.Status}:\n{finished.Error}{finished.Output}");

    public bool Succeeds() => Finish().Status == 0;

    private Finished Finish()
    {
        var clock = Stopwatch.StartNew();
        using var process = Start();
        process.StandardInput.Close();
        var (output, error) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        var (peak, own) = (0L, 0.0);
        while (!process.WaitForExit(20))
        {
            var (memory, seconds) = Usage(process);
            (peak, own) = (Math.Max(peak, memory), Math.Max(own, seconds));
        }

        return new Finished(process.ExitCode, clock.Elapsed.TotalSeconds, peak, output.Result, error.Result) { OwnSeconds = own };
    }

    private static (long PeakMemory, double Seconds) Usage(Process process)
    {
        try
        {
            process.Refresh();
            return (process.PeakWorkingSet64, process.TotalProcessorTime.TotalSeconds);
        }
        catch (Exception error) when (error is InvalidOperationException or Win32Exception)
        {
            // It has just ended.
            return (0, 0);
        }
    }
}

/// <summary>
/// A finished <see cref="Job"/>: its time by the wall clock, start-up included, and its greatest resident memory in bytes.
/// </summary>
internal sealed record Finished(int Status, double Seconds, long PeakMemory, string Output, string Error)
{
    /// <summary>Its processor time, without that of the programs that it started.</summary>
    public double OwnSeconds { get; init; }
}
