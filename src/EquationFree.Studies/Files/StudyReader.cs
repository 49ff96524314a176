using System.Text.RegularExpressions;
using EquationFree.Bursts;
using EquationFree.Studies.Coarse;
using EquationFree.Studies.Sections;
using EquationFree.Studies.TableStudies;
using EquationFree.Studies.Toml;
using EquationFree.Studies.Workers;
using EquationFree.Verification.Claims;
using EquationFree.Verification.Golden;
using EquationFree.Verification.Running;
using EquationFree.Verification.Tables;

namespace EquationFree.Studies.Files;

/// <summary>Assembles a study from the sections of its file.</summary>
/// <param name="root">The file's content.</param>
/// <param name="connect">Gives the simulator that a [simulator] describes, without starting it.</param>
/// <param name="output">The report's folder, if there is one.</param>
internal sealed partial class StudyReader(Entry root, Func<SimulatorSection, ISimulator> connect, string? output)
{
    private const int Format = 1;

    private static readonly string[] Kinds = [.. CurveReader.Sections, "trajectory", "table"];

    private readonly string folder = FolderOf(root);
    private readonly GoldenFolder goldens = new(Path.Combine(FolderOf(root), "golden"), root.File) { Output = output };
    private readonly List<Subject> subjects = [];
    private readonly List<Claim> unasked = [];
    private readonly List<Experiment> diagrams = [], records = [];

    public Study Read()
    {
        if (root.Optional("format") is { } format && format.Whole(1, int.MaxValue) > Format)
            throw format.Error("this format needs a later release of eqfree");
        root.WithKeys(["format", "title", "description", "simulator", "parameters", "method", .. Kinds, "claim"]);
        CheckNames();
        if (Kinds[..^1].SelectMany(root.Each).Any() || root.Optional("simulator") is not null)
            ReadCurves();
        else
            Array.ForEach(["parameters", "method"], key => root.Forbid(key, "needs a [simulator]"));
        foreach (var entry in root.Each("table"))
        {
            var table = new TableStudy(entry, folder);
            Add(table.Subject, table.Experiment, Goldens.OfTable(entry));
        }

        var ids = unasked.Select(claim => claim.Id).ToHashSet();
        var claims = root.Each("claim").Select(entry => ClaimReader.Read(entry, subjects) is var claim && ids.Add(claim.Id)
            ? claim
            : throw entry["id"].Error($"another claim has the id '{claim.Id}'"));
        return goldens.Watch(new Study(root.Optional("title")?.Text ?? Path.GetFileNameWithoutExtension(root.File), [.. claims, .. unasked])
        {
            Introduction = root.Optional("description")?.Text,
            Experiments = [.. subjects.Select(subject => subject.Experiment), .. diagrams, .. records],
        });
    }

    private static string FolderOf(Entry root) => Path.GetDirectoryName(Path.GetFullPath(root.File))!;

    [GeneratedRegex(@"^[\p{L}\p{Nd}][\p{L}\p{Nd}_-]{0,59}\z")]
    private static partial Regex PlainName();

    /// <summary>A name becomes that of files, on systems that ignore case too, and the first part of ids and quantities.</summary>
    private void CheckNames()
    {
        var taken = new HashSet<string>(["audit", "golden"], StringComparer.OrdinalIgnoreCase);
        foreach (var section in Kinds.SelectMany(root.Each))
        {
            // A misspelt key is a better complaint than a missing one, and the section's reader makes it.
            if (section.Optional("name") is not { } name)
                continue;
            if (!PlainName().IsMatch(name.Text))
                throw name.Error("a name is up to 60 letters, digits, '-' and '_', and starts with a letter or a digit");
            if (!taken.Add(name.Text))
                throw name.Error($"the name '{name.Text}' is taken");
        }
    }

    private void ReadCurves()
    {
        var simulator = new SimulatorSection(root, folder);
        var reader = new PlanReader(simulator);
        var curves = new CurveReader(root, simulator).All();
        TrajectoryPlan[] trajectories = [.. root.Each("trajectory").Select(reader.Trajectory)];
        var setup = reader.Setup(root, connect(simulator), parts: Math.Max(1, Kinds[..^1].SelectMany(root.Each).Count()));
        var plans = curves.ConvertAll(curve => curve.Plan);
        var study = new CoarseStudy(setup, [.. plans.OfType<BranchPlan>()], [.. plans.Where(plan => plan is not BranchPlan)], trajectories);
        unasked.AddRange(study.Claims);

        var variables = simulator.Variables;
        var periods = variables.All.Where(variable => !variable.IsField && simulator.Periods?[variable.First] is not null)
            .ToDictionary(variable => variable.Name, variable => simulator.Periods![variable.First]!.Value);
        foreach (var (plan, entry) in curves)
        {
            if (setup.IsRandom && plan.RefusalOfChance is { } refusal)
                throw entry.Error(refusal);
            var columns = study.ColumnsOf(plan.Name);
            var names = columns.Position.Select(column => column.Name).ToList();
            if (names.GroupBy(name => name).FirstOrDefault(same => same.Count() > 1) is { } twice)
            {
                throw entry.Error(
                    $"this curve's table has its own column '{twice.Key}', so no variable or parameter of it can have that name");
            }

            var golden =
                Goldens.OfCurve(entry, Pairing.AsBranch(plan.Parameter, [.. columns.Coordinates.Skip(1).Select(column => column.Name)]));
            Add(Subject.Curve(plan.Name, study[plan.Name], columns.ByLabel) with { Periods = periods }, study[plan.Name], golden);
        }

        foreach (var (plan, entry) in trajectories.Zip(root.Each("trajectory")))
        {
            var golden = Goldens.OfCurve(entry, Pairing.AsCurve("t", variables.Columns));
            var subject = Subject.Trajectory(plan.Name, study[plan.Name], ["t", .. variables.Columns]);
            Add(subject with { Periods = periods }, study[plan.Name], golden);
        }

        diagrams.AddRange(study.Diagrams);
        records.Add(RunRecord.Settings(simulator, setup));
        if (setup.Simulator is WorkerSimulator workers)
            records.Add(RunRecord.Cost(workers, [.. subjects.Select(subject => subject.Experiment)]));
    }

    private void Add(Subject subject, Experiment<Table> experiment, CompareOptions? golden)
    {
        subjects.Add(subject);
        if (golden is not null)
            unasked.Add(goldens.Hold(subject.Name, experiment, table => table, golden));
    }
}
