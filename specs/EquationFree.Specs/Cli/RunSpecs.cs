using System.Diagnostics;
using System.Text.Json;
using EquationFree.Specs.Studies.Files;
using EquationFree.Studies.Files;
using EquationFree.Verification;
using EquationFree.Verification.Tables;

namespace EquationFree.Specs.Cli;

[Parallelizable(ParallelScope.Children)]
[FixtureLifeCycle(LifeCycle.InstancePerTestCase)]
public sealed class RunSpecs : IDisposable
{
    private readonly Scratch folder = new();

    private string[] Processes => [.. Directory.GetFiles(folder.PathOf("pids")).Select(Path.GetFileName)];

    public void Dispose() => folder.Dispose();

    [SetUp]
    public void WriteStudy()
    {
        Programs.Require("python3", "setsid", "kill");
        File.Copy(Repository.PathOf("specs/EquationFree.Specs/Cli/interrupted.py"), folder.PathOf("model.py"));
        var command = $"\"model.py\", {JsonSerializer.Serialize(StudyFiles.Case(""))}";
        folder.Write("study.toml", File.ReadAllText(StudyFiles.Case("switch.toml")).Replace("\"simulator.py\", \"switch\"", command));
    }

    [Test]
    public void After_kill_9_no_process_is_left_and_resuming_repeats_no_burst_and_gives_the_same_numbers()
    {
        using (var killed = StartUntilItHangs())
        {
            killed.Kill();
            killed.WaitForExit();
        }

        Programs.WaitUntil(() => !Processes.Any(Programs.IsRunning));
        File.Delete(folder.PathOf("hang"));
        var resumed = new Tool(folder.Root).Run("run", "study.toml", "--out", "out", "--jobs", "2", "--resume");

        Assert.That(resumed.Status, Is.Zero, resumed.Error);
        Assert.That(resumed.Error, Does.Contain("Resuming with the 59 finished bursts"));
        var inTwoRuns = File.ReadAllLines(folder.PathOf("finished.log"));
        File.Delete(folder.PathOf("finished.log"));
        var whole = StudyFiles.Run(folder.PathOf("study.toml"));
        Assert.That(inTwoRuns.Skip(59).Intersect(inTwoRuns.Take(59)), Is.Empty);
        Assert.That(inTwoRuns.ToHashSet().SetEquals(File.ReadAllLines(folder.PathOf("finished.log"))), Is.True);
        Assert.That(folder.Read("out/tables/main.csv"), Is.EqualTo(whole.Tables["main"].ToCsv()));
    }

    [Test]
    public void Ctrl_C_ends_a_worker_that_hangs_and_its_child()
    {
        using var run = StartUntilItHangs();

        Process.Start("kill", ["-INT", Invariant($"{run.Id}")]).WaitForExit();

        Programs.WaitUntil(() => run.HasExited);
        Assert.That(run.ExitCode, Is.EqualTo(130));
        Assert.That(Processes, Has.Length.EqualTo(2).And.None.Matches<string>(Programs.IsRunning));
    }

    [Test]
    public void Without_setsid_a_worker_is_still_out_of_reach_of_Ctrl_C_and_ends_after_kill_9()
    {
        Programs.Require("perl");
        var tool = new Tool(folder.Root) { Environment = { ["PATH"] = PathWithout("setsid") } };
        using var run = StartUntilItHangs(tool);
        var (ours, theirs) = (GroupOf(Invariant($"{run.Id}")), Processes.Select(GroupOf).ToList());

        run.Kill();

        Assert.That(theirs, Has.Count.EqualTo(2).And.None.EqualTo(ours));
        Programs.WaitUntil(() => !Processes.Any(Programs.IsRunning));

        static string GroupOf(string id) => File.ReadAllText($"/proc/{id}/stat").Split(") ")[^1].Split(' ')[2];
    }

    [Test]
    public void When_the_simulator_dies_the_cause_is_named_and_the_finished_points_are_kept()
    {
        folder.Write("die", "");

        var run = new Tool(folder.Root).Run("run", "study.toml", "--out", "out", "--jobs", "1");

        Assert.That(run.Status, Is.EqualTo(1));
        Assert.That(run.Error, Does.Contain("exited with status 1").And.Contain("The request: {\"x\":[").And.Contain("out of luck"));
        Assert.That(Table.Read(folder.PathOf("out/tables/main.csv")).RowCount, Is.GreaterThan(1));
    }

    [Test]
    public void A_journal_from_other_settings_is_refused_but_a_new_timeout_is_not()
    {
        var options = new StudyFileOptions { Workers = 1, Journal = folder.PathOf("journal"), Resume = true };
        StudyFiles.Run(folder.PathOf("study.toml"), options);

        Assert.That(Edited("study.toml", "p = 1\n", "p = 0.9\n"), Does.Contain("the parameter p was 1 and is now 0.9"));
        Assert.That(Edited("study.toml", "\"python3\"", "\"python3\", \"-S\""), Does.Contain("the command was"));
        Assert.That(Edited("model.py", "out of luck", "edited"), Does.Contain("the checksum of model.py was"));
        Assert.That(Edited("study.toml", "[simulator]", "[simulator]\ntimeout = 90"), Is.Empty);
        Assert.That(Processes, Has.Length.EqualTo(1));

        string Edited(string file, string before, string after)
        {
            var original = folder.Read(file);
            folder.Write(file, original.Replace(before, after));
            try
            {
                return StudyFiles.Run(folder.PathOf("study.toml"), options).Complaints();
            }
            catch (InputException refusal)
            {
                return refusal.Message;
            }
            finally
            {
                folder.Write(file, original);
            }
        }
    }

    [Test]
    public void The_built_in_model_gives_the_same_numbers_under_a_launcher()
    {
        var traffic = File.ReadAllText(StudyFiles.Case("traffic.toml"));
        var study = folder.Write("traffic.toml", traffic.Replace("[0.87, 0.92]", "[0.89, 0.91]\nmax_step = 0.5"));

        var run = new Tool(folder.Root).Run("run", study, "--out", "out", "--jobs", "2", "--launcher", "env 'NOTE=two words'");

        Assert.That(run.Status, Is.Zero, run.Output + run.Error);
        Assert.That(File.ReadLines(folder.PathOf("out/bursts.journal")).Count(), Is.GreaterThan(20));
        Assert.That(folder.Read("out/tables/jam.csv"), Is.EqualTo(StudyFiles.Run(study).Tables["jam"].ToCsv()));
    }

    // One folder with a link to every other program on the PATH.
    private string PathWithout(string program)
    {
        var links = Directory.CreateDirectory(folder.PathOf("bin")).FullName;
        var programs = Environment.GetEnvironmentVariable("PATH").Split(':').Where(Directory.Exists).SelectMany(Directory.GetFiles);
        foreach (var path in programs.DistinctBy(Path.GetFileName).Where(path => Path.GetFileName(path) != program))
            File.CreateSymbolicLink(Path.Combine(links, Path.GetFileName(path)), path);
        return links;
    }

    private Process StartUntilItHangs(Tool tool = null)
    {
        folder.Write("hang", "");
        var run = (tool ?? new Tool(folder.Root)).Start("run", "study.toml", "--out", "out", "--jobs", "1");
        Programs.WaitUntil(() => File.Exists(folder.PathOf("hanging")));
        return run;
    }
}
