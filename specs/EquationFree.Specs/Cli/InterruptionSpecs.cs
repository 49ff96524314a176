using System.Diagnostics;
using EquationFree.Reporting;
using EquationFree.Specs.Reporting;

namespace EquationFree.Specs.Cli;

[Parallelizable]
[Platform("Linux")]
public class InterruptionSpecs
{
    [TestCase("INT", 130)]
    [TestCase("TERM", 143)]
    public void A_signal_stops_reproduce_and_leaves_the_previous_report_whole(string signal, int status)
    {
        using var folder = new Scratch();
        Report.Write(SampleStudy.Create().Run(), folder.Root);
        var before = Contents(folder);

        using var tool = new Tool(Repository.Root).Start("reproduce", "--out", folder.Root);
        Assert.That(tool.StandardError.ReadLine(), Does.StartWith("[0/"));
        Process.Start("sh", ["-c", Invariant($"kill -{signal} {tool.Id}")]).Dispose();

        Assert.That(tool.StandardError.ReadToEnd(), Does.Contain("eqfree: Stopped.").And.Not.Contain("Exception"));
        tool.WaitForExit();
        Assert.That(tool.ExitCode, Is.EqualTo(status));
        Assert.That(Contents(folder), Is.EquivalentTo(before));
    }

    private static IEnumerable<string> Contents(Scratch folder) =>
        [.. Directory.GetFiles(folder.Root, "*", SearchOption.AllDirectories).Select(file => file + File.ReadAllText(file))];
}
