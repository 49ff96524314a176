using EquationFree.Bursts;
using EquationFree.Simulators.External;
using EquationFree.Simulators.Traffic;
using EquationFree.Studies.Coarse;
using EquationFree.Studies.Toml;

namespace EquationFree.Studies.Sections;

/// <summary>What [simulator] and [parameters] say.</summary>
internal sealed class SimulatorSection
{
    /// <summary>The most values in all. A curve then takes some gigabytes.</summary>
    private const int MostValues = 100_000;

    /// <summary>Each name has its columns and its scale, and costs a few bursts to find that.</summary>
    private const int MostNames = 1000;

    public SimulatorSection(Entry study, string folder)
    {
        var section = study.Optional("simulator")?.WithKeys(
            "command", "builtin", "variables", "liftings", "stochastic", "timeout", "build", "sources", "domain", "periodic", "time_step")
            ?? throw study.Error("a study with a branch or a trajectory needs a [simulator]");
        var parameters = study.Optional("parameters");
        (Folder, Stochastic, Timeout) = (folder, section.Optional("stochastic")?.Flag ?? false, section.Optional("timeout")?.Duration);
        if (section.Optional("builtin")?.OneOf("built-in model", "traffic") is not null)
        {
            foreach (var key in (string[])["command", "build", "sources", "domain", "periodic", "time_step"])
                section.Forbid(key, "does not go with 'builtin'");
            var chosen = section.Optional("variables")?.Names(name => name.OneOf("variable", TrafficSimulator.Variables));
            Variables = Variables.Of((chosen ?? [.. TrafficSimulator.Variables]).Select(name => (name, (int?)null)));
            Liftings = section.Optional("liftings")?.Names(name => name.OneOf("lifting", TrafficSimulator.Liftings))
                ?? [Burst.DefaultLifting];
            Parameters = TrafficParameters(parameters);
            // The restriction is singular in the uniform flow, sigma = 0, and close to that the bursts cannot tell the stability.
            Limits["sigma"] = (0.03, double.PositiveInfinity);
            return;
        }

        Command = (section.Optional("command") ?? throw section.Error("[simulator] needs the key 'command' or 'builtin'")).Command;
        Build = section.Optional("build")?.Command;
        Program = section.Optional("build") ?? section["command"];
        Sources = section.Optional("sources")?.Names(ExistingFile) ?? [];
        Variables = Declared(section["variables"]);
        if (Variables.HasFields && Stochastic)
            throw section["stochastic"].Error(CoarseSetup.NoRandomFields);
        Liftings = section.Optional("liftings")?.Names(name => name.Text) ?? [Burst.DefaultLifting];
        Parameters = parameters?.Members.ToDictionary(named => ColumnName(named.Key, named.Value), named => named.Value.Number) ?? [];
        foreach (var variable in Variables.Names)
            parameters?.Forbid(variable, "is both a variable and a parameter");

        var (domain, periodic) =
            (section.Optional("domain")?.WithKeys(Variables.Names), section.Optional("periodic")?.WithKeys(Variables.Names));
        foreach (var angle in periodic?.Members.Keys.AsEnumerable() ?? [])
            domain?.Forbid(angle, "is periodic, so it has no ends to its domain");
        Domain = domain is null
            ? null
            : Variables.Spread(
                each => domain.Optional(each.Name)?.Interval(open: true) ?? (double.NegativeInfinity, double.PositiveInfinity));
        Periods = periodic is null ? null : Variables.Spread(each => periodic.Optional(each.Name)?.Positive);
        TimeStep = section.Optional("time_step")?.NotNegative;
    }

    /// <summary>The study's folder, in which commands run.</summary>
    public string Folder { get; }

    /// <summary>A worker's command; null for the built-in model.</summary>
    public string[]? Command { get; }

    /// <summary>A command to run once, before the first worker.</summary>
    public string[]? Build { get; }

    /// <summary>Files that the model is made of, besides those that its command shows.</summary>
    public string[] Sources { get; } = [];

    public Variables Variables { get; }

    public string[] Liftings { get; }

    public bool Stochastic { get; }

    /// <summary>What can be lifted, for each value; null if anything can.</summary>
    public (double Lower, double Upper)[]? Domain { get; }

    /// <summary>The period of each value that is an angle; null if none is.</summary>
    public double?[]? Periods { get; }

    /// <summary>The length of the simulator's whole steps; zero if it takes any time, and null if the study does not say.</summary>
    public double? TimeStep { get; }

    public TimeSpan? Timeout { get; }

    public Dictionary<string, double> Parameters { get; }

    /// <summary>Limits that hold on a branch unless it sets its own.</summary>
    public Dictionary<string, (double Lower, double Upper)> Limits { get; } = [];

    /// <summary>The first of the user's commands that will run.</summary>
    public Entry? Program { get; }

    /// <summary>Refuses a command whose program does not exist.</summary>
    public static void RequireProgram(Entry command, string folder)
    {
        if (Executable.Find(command.Command[0], folder) is null)
            throw command.Error(Executable.WhyMissing(command.Command[0], folder));
    }

    private static Variables Declared(Entry list)
    {
        static bool IsField(Entry item) => item.Value is OrderedDictionary<string, Entry>;
        static Entry NameOf(Entry item) => IsField(item) ? item.WithKeys("name", "size")["name"] : item;
        static double SizeOf(Entry item) =>
            IsField(item) ? item["size"].Where(size => double.IsInteger(size) && size >= 1, "a whole number of values, at least 1") : 1;

        var names = list.Names(item => ColumnName(NameOf(item).Text, item));
        if (list.Items.Sum(SizeOf) is > MostValues and var values)
            throw list.Error(Invariant($"there are {values} variables in all, and the limit is {MostValues}"));
        if (names.Length > MostNames)
        {
            throw list.Error(Invariant($"there are {names.Length} names, and the limit is {MostNames}. ")
                + "Give values of one kind as a field, such as { name = \"u\", size = 400 }");
        }

        var variables = Variables.Of(names.Zip(list.Items, (name, item) => (name, IsField(item) ? (int)SizeOf(item) : (int?)null)));
        return variables.Columns.CountBy(name => name).FirstOrDefault(name => name.Value > 1).Key is { } twice
            ? throw list.Error($"'{twice}' is the column of a field in tables, so no variable can have that name")
            : variables;
    }

    private static string ColumnName(string name, Entry place) => name is "stable" or "label" || string.IsNullOrWhiteSpace(name)
        ? throw place.Error($"'{name}' cannot name a variable or a parameter: a branch's table has its own columns 'stable' and 'label'")
        : name;

    private static Dictionary<string, double> TrafficParameters(Entry? given)
    {
        var parameters = new Dictionary<string, double>(TrafficSimulator.Defaults);
        foreach (var (name, value) in given?.WithKeys(parameters.Keys).Members ?? [])
        {
            parameters[name] = value.Number;
            // A burst of no length costs nothing, and the model objects to a value that it cannot take.
            var probe = new Burst([0], []) { Parameters = parameters, Lifting = TrafficLiftings.Sine };
            if (new TrafficSimulator().Run(probe).Error is { } objection)
                throw value.Error(objection);
        }

        return parameters;
    }

    private string ExistingFile(Entry name) =>
        File.Exists(Path.Combine(Folder, name.Text)) ? name.Text : throw name.Error($"there is no file '{name.Text}'");
}
