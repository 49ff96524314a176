namespace EquationFree.Reporting;

/// <summary>Renames that happen all together or not at all: unless <see cref="Keep"/> is called, disposing takes them back.</summary>
internal sealed class Renames : IDisposable
{
    private readonly Stack<(string From, string To)> done = [];

    /// <summary>Renames a file or a folder to a name that is free.</summary>
    public void Move(string from, string to)
    {
        Directory.Move(from, to);
        done.Push((from, to));
    }

    public void Keep() => done.Clear();

    public void Dispose()
    {
        while (done.Count > 0)
        {
            var (from, to) = done.Pop();
            Directory.Move(to, from);
        }
    }
}
