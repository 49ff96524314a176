using System.Diagnostics;
using EquationFree.Reporting.Formats;
using EquationFree.Verification.Running;

namespace EquationFree.Cli;

/// <summary>
/// Shows progress as plain lines, with a <paramref name="pause"/> between news from one experiment. On a terminal of some
/// <paramref name="width"/>, passing news shares one line that is written over.
/// </summary>
internal sealed class ProgressDisplay(TextWriter writer, int width, TimeSpan pause) : IDisposable
{
    private readonly Lock gate = new();
    private readonly Dictionary<string, long> lastHeard = [];
    private int shown;
    private bool closed;

    public static ProgressDisplay On(TextWriter writer)
    {
        var terminal = writer == Console.Error && !Console.IsErrorRedirected && Environment.GetEnvironmentVariable("TERM") != "dumb";
        return terminal ? new(writer, Console.WindowWidth, TimeSpan.Zero) : new(writer, 0, TimeSpan.FromSeconds(1));
    }

    public void Show(RunProgress progress)
    {
        var passing = progress.Message is not ("done" or "failed");
        lock (gate)
        {
            if (passing && lastHeard.TryGetValue(progress.Experiment, out var then) && Stopwatch.GetElapsedTime(then) < pause)
                return;
            lastHeard[progress.Experiment] = Stopwatch.GetTimestamp();
            var message = progress.Detail is null ? progress.Message : $"{progress.Message}, {progress.Detail}";
            Show(Invariant($"[{progress.Finished}/{progress.Total}] {progress.Experiment}: {message}"), passing);
        }
    }

    public void Show(string text, bool passing)
    {
        var line = Printable.Of(text);
        lock (gate)
        {
            if (closed)
                return;
            Erase();
            shown = passing && line.Length < width && !line.Contains('\n') ? line.Length : 0;
            writer.Write(shown > 0 ? line : line + writer.NewLine);
        }
    }

    public void Dispose()
    {
        lock (gate)
        {
            Erase();
            (closed, shown) = (true, 0);
        }
    }

    private void Erase() => writer.Write(shown > 0 ? $"\r{new string(' ', shown)}\r" : "");
}
