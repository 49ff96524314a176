using EquationFree.Auditing;
using EquationFree.Solving;

namespace EquationFree.Studies.Coarse;

/// <summary>A coarse variable of a study: a single number, or a field of some size.</summary>
/// <param name="Name">Its name.</param>
/// <param name="First">Its place in the flat list of values.</param>
/// <param name="FieldSize">The number of its values; null if it is no field.</param>
internal sealed record Variable(string Name, int First, int? FieldSize)
{
    /// <summary>What stands for a field in a table, by the end of the column's name.</summary>
    private static readonly (string Suffix, Func<IEnumerable<double>, double> Of)[] Summaries =
    [
        ("min", values => values.Min()),
        ("max", values => values.Max()),
        ("mean", values => values.Average()),
        ("norm", values => Math.Sqrt(values.Average(value => value * value))),
    ];

    public int Size => FieldSize ?? 1;

    public bool IsField => FieldSize is not null;

    /// <summary>Its own name, or those of its summaries.</summary>
    public string[] Columns => IsField ? [.. Summaries.Select(summary => $"{Name}_{summary.Suffix}")] : [Name];

    /// <summary>Its part of a flat list.</summary>
    public IEnumerable<T> In<T>(IList<T> values) => Enumerable.Range(First, Size).Select(i => values[i]);

    /// <summary>The value of each of its columns.</summary>
    public IEnumerable<double> Summarise(IList<double> values) =>
        IsField ? Summaries.Select(summary => summary.Of(In(values))) : [values[First]];

    /// <summary>One of its columns, with an error bar that holds wherever each value lies within its own.</summary>
    public Measurement Measure(int column, IReadOnlyList<Measurement> values)
    {
        if (!IsField)
            return values[First];
        var (own, (suffix, summary)) = (Enumerable.Range(First, Size).Select(i => values[i]), Summaries[column]);
        var value = summary(own.Select(each => each.Value));
        double Shift(int side) => Math.Abs(summary(own.Select(each => each.Value + side * each.Error)) - value);
        var error = suffix is "mean" or "norm" ? summary(own.Select(each => each.Error)) : Math.Max(Shift(1), Shift(-1));
        return new Measurement(value, own.Any(each => double.IsNaN(each.Error)) ? double.NaN : error);
    }

    public override string ToString() => IsField ? Invariant($"{Name}[{Size}]") : Name;
}

/// <summary>The variables of a study, in the order of the flat list that its simulator takes.</summary>
internal sealed class Variables(IReadOnlyList<Variable> all)
{
    public IReadOnlyList<Variable> All => all;

    public string[] Names { get; } = [.. all.Select(variable => variable.Name)];

    /// <summary>The names that they have in a table.</summary>
    public string[] Columns { get; } = [.. all.SelectMany(variable => variable.Columns)];

    public IEnumerable<Variable> Fields => all.Where(variable => variable.IsField);

    public bool HasFields { get; } = all.Any(variable => variable.IsField);

    public static Variables Of(IEnumerable<(string Name, int? FieldSize)> declared)
    {
        var all = new List<Variable>();
        foreach (var (name, size) in declared)
            all.Add(new Variable(name, all.Count == 0 ? 0 : all[^1].First + all[^1].Size, size));
        return new Variables(all);
    }

    /// <summary>A flat list with the same entry for all values of a variable.</summary>
    public T[] Spread<T>(Func<Variable, T> entry) => [.. all.SelectMany(variable => Enumerable.Repeat(entry(variable), variable.Size))];

    /// <summary>A flat list with each field replaced by its summaries. Whatever follows the variables stays.</summary>
    public Vector Summarise(Vector values)
    {
        if (!HasFields)
            return values;
        var flat = values.ToArray();
        return all.SelectMany(variable => variable.Summarise(flat)).Concat(flat.Skip(all[^1].First + all[^1].Size)).ToVector();
    }

    /// <summary>The place of a variable's first column among all of them.</summary>
    public int ColumnOf(Variable variable) => all.TakeWhile(other => other != variable).Sum(other => other.Columns.Length);
}
