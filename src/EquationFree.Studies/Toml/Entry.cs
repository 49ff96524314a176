using EquationFree.Verification;

namespace EquationFree.Studies.Toml;

/// <summary>A value in a study file. Reading it as what it is not throws an <see cref="InputException"/> that names its place.</summary>
/// <param name="File">The file.</param>
/// <param name="Line">The line on which it starts.</param>
/// <param name="Name">What messages call it.</param>
/// <param name="Value">A string, a double, a bool, a list or a dictionary of entries, or something else for a date.</param>
internal sealed record Entry(string File, int Line, string Name, object Value)
{
    /// <summary>The keys and values of a table.</summary>
    public OrderedDictionary<string, Entry> Members => Value as OrderedDictionary<string, Entry> ?? throw Expected("a table");

    public List<Entry> Items => Value as List<Entry> ?? throw Expected("a list");

    public string Text =>
        Value is not string text || text.Contains('\0') ? throw Expected("text in quotes")
        : string.IsNullOrWhiteSpace(text) ? throw Error($"{Name} is empty")
        : text;

    public bool Flag => Value as bool? ?? throw Expected("true or false");

    public double Number => Where(double.IsFinite, "a finite number");

    public double Positive => Where(number => number > 0 && double.IsFinite(number), "a positive number");

    public double NotNegative => Where(number => number >= 0 && double.IsFinite(number), "a number that is not negative");

    /// <summary>A program and its arguments.</summary>
    public string[] Command => Value is List<Entry> and [var program, .. var arguments]
        ? [program.Text, .. arguments.Select(argument => argument.Value is "" ? "" : argument.Text)]
        : throw Expected("a list of a program and its arguments, such as [\"python3\", \"model.py\"]");

    /// <summary>Seconds, up to about three years.</summary>
    public TimeSpan Duration =>
        TimeSpan.FromSeconds(Where(seconds => seconds is > 0 and <= 1e8, "a positive number of seconds, up to 1e8"));

    /// <summary>A key that the table must have.</summary>
    public Entry this[string key] => Optional(key) ?? throw Error($"{Name} needs the key '{key}'");

    public Entry? Optional(string key) => Members.GetValueOrDefault(key);

    /// <summary>The table, which may have no other keys than these.</summary>
    public Entry WithKeys(params IReadOnlyCollection<string> keys) =>
        Members.FirstOrDefault(member => !keys.Contains(member.Key)) is (not null, _) unknown
            ? throw unknown.Value.Error($"unknown key '{unknown.Key}' in {Name}{Spelling.Advice(unknown.Key, keys)}")
            : this;

    /// <summary>The tables that are each headed [[key]].</summary>
    public List<Entry> Each(string key) => Optional(key) is not { } found ? []
        : found.Value as List<Entry> ?? throw found.Error($"each {key} is headed [[{key}]], with double brackets");

    /// <summary>Refuses the key, if the table has it.</summary>
    public void Forbid(string key, string reason)
    {
        if (Optional(key) is { } found)
            throw found.Error($"'{key}' {reason}");
    }

    public double Where(Func<double, bool> condition, string description) =>
        Value is double number && condition(number) ? number : throw Expected(description);

    public int Whole(int least, int most) =>
        (int)Where(
            number => double.IsInteger(number) && number >= least && number <= most,
            Invariant($"a whole number from {least} to {most}"));

    /// <summary>One of the names, which messages call a <paramref name="kind"/>.</summary>
    public string OneOf(string kind, params IEnumerable<string> names) =>
        names.Contains(Text) ? Text : throw Error($"unknown {kind} '{Text}'{Spelling.Advice(Text, names)}");

    /// <summary>A list of one or more different names.</summary>
    public string[] Names(Func<Entry, string> read)
    {
        string[] names = Value is List<Entry> { Count: > 0 } items
            ? [.. items.Select(read)]
            : throw Expected("a list of one or more names");
        return names.CountBy(name => name).FirstOrDefault(name => name.Value > 1).Key is { } repeated
            ? throw Error($"{Name} lists '{repeated}' twice")
            : names;
    }

    /// <summary>[lower, upper]. The ends may be infinite only if it is <paramref name="open"/>.</summary>
    public (double Lower, double Upper) Interval(bool open = false)
    {
        var ends = Value is List<Entry> { Count: 2 } items ? items : throw Expected("two numbers, [lower, upper]");
        var (lower, upper) = (End(ends[0]), End(ends[1]));
        return lower < upper
            ? (lower, upper)
            : throw Error(Invariant($"{Name} is empty: its lower end, {lower}, must be below its upper end, {upper}"));

        double End(Entry end) => open ? end.Where(number => !double.IsNaN(number), "a number, inf or -inf") : end.Number;
    }

    public InputException Error(string cause, Exception? inner = null) => new(Invariant($"{File}, line {Line}: {cause}"), inner);

    private InputException Expected(string description) => Error($"{Name} must be {description}, not " + Value switch
    {
        string text => $"the text \"{(text.Length > 40 ? text[..40] + "..." : text)}\"",
        double number => Invariant($"{number}"),
        bool flag => flag ? "true" : "false",
        List<Entry> list => Invariant($"a list of {list.Count}"),
        OrderedDictionary<string, Entry> => "a table",
        _ => "a date or time",
    });
}
