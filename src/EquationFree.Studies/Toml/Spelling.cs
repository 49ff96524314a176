namespace EquationFree.Studies.Toml;

/// <summary>Finds what a misspelt name was meant to be.</summary>
internal static class Spelling
{
    private const int Longest = 100;

    /// <summary>The rest of a complaint about an unknown name: the nearest valid one, and all of them if they are few.</summary>
    public static string Advice(string given, IEnumerable<string> valid) => valid.Distinct().ToArray() switch
    {
        [] => "; there are none",
        [var only] => $"; did you mean '{only}'?",
        var names => $"; did you mean '{names.MinBy(name => Distance(Plain(given), Plain(name)))}'?"
            + (names.Length <= 12 ? $" (Valid here: {string.Join(", ", names)}.)" : ""),
    };

    private static string Plain(string name) => name[..Math.Min(name.Length, Longest)].ToUpperInvariant();

    // The optimal string alignment distance: insertions, deletions, substitutions, and swaps of neighbours.
    private static int Distance(string a, string b)
    {
        var cost = new int[a.Length + 1, b.Length + 1];
        for (var i = 0; i <= a.Length; i++)
        {
            for (var j = 0; j <= b.Length; j++)
            {
                cost[i, j] = i == 0 || j == 0
                    ? i + j
                    : Math.Min(Math.Min(cost[i - 1, j], cost[i, j - 1]) + 1, cost[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1));
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                    cost[i, j] = Math.Min(cost[i, j], cost[i - 2, j - 2] + 1);
            }
        }

        return cost[a.Length, b.Length];
    }
}
