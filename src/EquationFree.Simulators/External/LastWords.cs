using System.Text;

namespace EquationFree.Simulators.External;

/// <summary>The end of what a process has logged, however much that was. Thread-safe.</summary>
internal sealed class LastWords
{
    private const int Bytes = 2000;
    private const int Lines = 12;

    private readonly Lock gate = new();
    private byte[] tail = [];

    public void Add(ReadOnlySpan<byte> text)
    {
        text = text[^Math.Min(text.Length, Bytes)..];
        lock (gate)
            tail = [.. tail.AsSpan()[^Math.Min(tail.Length, Bytes - text.Length)..], .. text];
    }

    /// <summary>An indented paragraph for a message, without the control characters that would act on a terminal.</summary>
    public override string ToString()
    {
        var lines = Encoding.UTF8.GetString(Volatile.Read(ref tail)).Split(['\n', '\r'])
            .Where(line => !string.IsNullOrWhiteSpace(line))
            .TakeLast(Lines)
            .Select(line => "\n    " + string.Concat(line.Select(letter => char.IsControl(letter) ? ' ' : letter)));
        return "  Its last words:" + string.Concat(lines.DefaultIfEmpty(" none"));
    }
}
