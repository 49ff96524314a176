using System.CommandLine;
using EquationFree.Cli;
using EquationFree.Reporting.Origin;
using EquationFree.Verification;

[assembly: System.Runtime.Versioning.SupportedOSPlatform("linux")]

var all = Benchmark.All();
var names = new Argument<string[]>("NAME") { Description = "The benchmarks to run; by default all." };
names.AcceptOnlyFromAmong([.. all.Select(benchmark => benchmark.Name)]);
var slow = new Option<bool>("--slow") { Description = "Also run SciPy and AUTO-07p, which take minutes." };
var rounds = new Option<int>("--rounds") { Description = "How often each contender is timed.", DefaultValueFactory = _ => 5 };
var output = new Option<string>("--out") { Description = "The folder for results.", DefaultValueFactory = _ => "artifacts/benchmarks" };

var root = new RootCommand("Times eqfree beside its peers, and prints the ratios as Markdown.") { names, slow, rounds, output };
root.SetAction(arguments =>
{
    using var bench = new Bench(arguments.GetValue(rounds), arguments.GetValue(slow), arguments.GetValue(output)!);
    var chosen = arguments.GetValue(names) ?? [];
    List<Row> rows = [];
    foreach (var benchmark in all.Where(benchmark => chosen.Length == 0 || chosen.Contains(benchmark.Name)))
    {
        Console.Error.WriteLine($"{benchmark.Name}: started");
        try
        {
            foreach (var row in benchmark.Run(bench))
                rows.Add(row);
        }
        catch (InputException error)
        {
            // A peer that is missing or wrong must not cost the other benchmarks their results.
            Console.Error.Complain(error.Message);
            rows.Add(new Row(benchmark.Name, "not measured", "not measured", null, null));
        }
    }

    var text = $"{Row.Table(rows)}\n\n{Machine.Cpu}, {Environment.ProcessorCount} cores, {Machine.VectorBits}-bit vectors; " +
        $"{Machine.System}; {Machine.Runtime}; rounds: {bench.Rounds}.\n";
    WholeFile.Write(Path.Combine(bench.Output, "benchmarks.md"), text);
    Console.Write(text);
    return rows.Exists(row => row.Target is null && row.Ratio is null) ? ExitStatus.Failed : ExitStatus.Passed;
});
return ExitStatus.Of(root, args);
