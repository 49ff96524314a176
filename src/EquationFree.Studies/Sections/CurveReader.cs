using System.Text.RegularExpressions;
using EquationFree.Continuation;
using EquationFree.Studies.Coarse;
using EquationFree.Studies.Toml;

namespace EquationFree.Studies.Sections;

/// <summary>Reads [[branch]], [[fold]], [[hopf]] and [[cycle]].</summary>
/// <param name="study">The file.</param>
/// <param name="simulator">Its simulator.</param>
internal sealed partial class CurveReader(Entry study, SimulatorSection simulator)
{
    private const int MaxPoints = 100_000;

    private static readonly string[] SharedKeys = ["name", "from", "parameter", "range", "at", "golden", "max_step", "max_points"];

    // Null while a branch is being read, since it may have to read another first.
    private readonly Dictionary<string, BranchPlan?> branches = [];

    /// <summary>The names of the sections.</summary>
    public static string[] Sections { get; } = ["branch", "fold", "hopf", "cycle"];

    /// <summary>Every curve, with its section.</summary>
    public List<(CurvePlan Plan, Entry Section)> All()
    {
        Func<Entry, CurvePlan>[] readers = [Branch, Fold, Hopf, Cycle];
        return [.. Sections.Zip(readers).SelectMany(kind => study.Each(kind.First).Select(section => (kind.Second(section), section)))];
    }

    [GeneratedRegex("[0-9]+$")]
    private static partial Regex PointNumber();

    private static T WithSettings<T>(T plan, Entry section)
        where T : CurvePlan => (T)((CurvePlan)plan with
        {
            At = [.. (section.Optional("at")?.Items ?? []).Select(value => PlanReader.Within(value, plan.Range, "the range")).Distinct()],
            MaxStep = PlanReader.Share(section.Optional("max_step")),
            MaxPoints = section.Optional("max_points")?.Whole(2, MaxPoints),
            GoldenTolerance = Goldens.Tolerance(section),
        });

    private static (double Lower, double Upper) Finite(Entry range) =>
        range.Interval() is var (lower, upper) && double.IsFinite(upper - lower)
        ? (lower, upper)
        : throw range.Error("the range is wider than a double can hold");

    private static bool IsLogarithmic(Entry section, (double Lower, double Upper) range, CurvePlan? source)
    {
        var isLogarithmic = source?.IsLogarithmic ?? section.Optional("scale")?.OneOf("scale", "linear", "log") == "log";
        return isLogarithmic && range.Lower <= 0
            ? throw (section.Optional("scale") ?? section["range"])
                .Error(Invariant($"a logarithmic scale needs a range above zero, and this one starts at {range.Lower}"))
            : isLogarithmic;
    }

    private BranchPlan Branch(Entry section)
    {
        section.WithKeys([.. SharedKeys, "start", "limits", "scale"]);
        var name = section["name"].Text;
        if (!branches.TryAdd(name, null))
            return branches[name] ?? throw section["from"].Error($"'{name}' would have to start on itself");

        var (from, source, parameter, range) = Course(section, PointLabel.BranchPoint, "branch point", "start");
        var limits = (source?.Limits ?? simulator.Limits).ToDictionary();
        foreach (var (variable, interval) in section.Optional("limits")?.WithKeys(simulator.Variables.Names).Members ?? [])
            limits[variable] = interval.Interval(open: true);
        var start = source is null ? StartReader.Read(section["start"], simulator, limits) : null;
        var plan = new BranchPlan(name, parameter, range, start)
        {
            From = from,
            Limits = limits,
            IsLogarithmic = IsLogarithmic(section, range, source),
        };
        return branches[name] = WithSettings(plan, section);
    }

    private FoldPlan Fold(Entry section)
    {
        var (from, parameter, range) = SecondParameter(section, PointLabel.Fold, "fold");
        return WithSettings(new FoldPlan(section["name"].Text, from.Branch, from.Number, parameter, range), section);
    }

    private HopfPlan Hopf(Entry section)
    {
        var (from, parameter, range) = SecondParameter(section, PointLabel.Hopf, "Hopf point");
        return WithSettings(new HopfPlan(section["name"].Text, parameter, range) { From = from }, section);
    }

    private CyclePlan Cycle(Entry section)
    {
        section.WithKeys([.. SharedKeys, "start", "period", "max_period", "scale"]);
        if (simulator.Variables.HasFields)
            throw section.Error("cycles of a simulator with fields are not supported");
        if (simulator.TimeStep > 0)
            throw section.Error("cycles of a simulator with a time_step are not supported, since a period is no whole number of its steps");
        var (from, source, parameter, range) = Course(section, PointLabel.Hopf, "Hopf point", "start", "period");
        var period = source is null ? section["period"].Positive : 0;
        var plan = new CyclePlan(section["name"].Text, parameter, range)
        {
            From = from,
            Start = source is null ? StartReader.Read(section["start"], simulator) : null,
            Period = period,
            MaxPeriod = section.Optional("max_period")?.Where(
                most => most > period && double.IsFinite(most), source is null ? "a time longer than the period" : "a positive time"),
            IsLogarithmic = IsLogarithmic(section, range, source),
        };
        return WithSettings(plan, section);
    }

    // A curve in one parameter has its own with its guesses, or that of the branch on which it starts.
    private (Origin? From, BranchPlan? Source, string Parameter, (double, double) Range) Course(
        Entry section, PointLabel label, string point, params string[] guesses)
    {
        if (section.Optional("from") is null)
        {
            var parameter = section["parameter"].OneOf("parameter", simulator.Parameters.Keys);
            return (null, null, parameter, RangeAboutStart(section["range"], parameter));
        }

        foreach (var key in guesses.Append("parameter").Append("scale"))
            section.Forbid(key, $"does not go with 'from': the {point} gives that");
        var (from, source) = From(section["from"], label, point);
        return (from, source, source.Parameter, section.Optional("range") is { } range ? Finite(range) : source.Range);
    }

    private (Origin From, string Parameter, (double, double) Range) SecondParameter(Entry section, PointLabel label, string point)
    {
        var (from, source) = From(section.WithKeys(SharedKeys)["from"], label, point);
        if (section["parameter"].Text == source.Parameter)
            throw section["parameter"].Error($"a {point} is followed in a second parameter, and '{source.Parameter}' is its branch's own");
        var parameter = section["parameter"].OneOf("parameter", simulator.Parameters.Keys.Where(name => name != source.Parameter));
        return (from, parameter, RangeAboutStart(section["range"], parameter));
    }

    private (Origin From, BranchPlan Source) From(Entry from, PointLabel label, string point)
    {
        bool Holds(Entry section) => section.Optional("name")?.Text == from.Text.Split('.')[0];
        if (Sections[1..].FirstOrDefault(kind => study.Each(kind).Exists(Holds)) is { } other)
            throw from.Error($"going on from a point of a [[{other}]] is not supported: 'from' must name a {point} of a [[branch]]");
        var number = Subject.Ordinal(PointNumber().Match(from.Text));
        from.OneOf(point, study.Each("branch").Select(section => Invariant($"{section["name"].Text}.{label.Code()}{number}")));
        var source = Branch(study.Each("branch").Single(Holds));
        return (new Origin(source.Name, label, number), source);
    }

    private (double Lower, double Upper) RangeAboutStart(Entry entry, string parameter)
    {
        var (range, start) = (Finite(entry), simulator.Parameters[parameter]);
        return start >= range.Lower && start <= range.Upper
            ? range
            : throw entry.Error(Invariant($"the range must include the start, which [parameters] puts at {parameter} = {start}"));
    }
}
