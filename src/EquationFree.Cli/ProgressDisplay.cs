using EquationFree.Reporting.Formats;
using EquationFree.Verification.Running;

namespace EquationFree.Cli;

/// <summary>Shows progress as plain lines. On a terminal of some width, passing news shares one line that is written over.</summary>
internal sealed class ProgressDisplay(TextWriter writer, int width) : IDisposable
{
    private readonly Lock gate = new();
    private int shown;
    private bool closed;

    public static ProgressDisplay On(TextWriter writer)
    {
        var terminal = writer == Console.Error && !Console.IsErrorRedirected && Environment.GetEnvironmentVariable("TERM") != "dumb";
        return new(writer, terminal ? Console.WindowWidth : 0);
    }

    public void Show(RunProgress progress) => Show(
        Invariant($"[{progress.Finished}/{progress.Total}] {progress.Experiment}: {progress.Message}"),
        passing: progress.Message is not ("done" or "failed"));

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
