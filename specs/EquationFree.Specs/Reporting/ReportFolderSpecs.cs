using EquationFree.Reporting;
using EquationFree.Verification;
using EquationFree.Verification.Running;

namespace EquationFree.Specs.Reporting;

[Parallelizable]
public class ReportFolderSpecs
{
    private static readonly StudyResult Full = SampleStudy.Create().Run();
    private static readonly StudyResult Partial = SampleStudy.Create().Run(new RunOptions { Only = "fold.*" });

    [Test]
    public void A_new_report_drops_our_stale_files_and_keeps_everybody_elses()
    {
        using var folder = new Scratch();
        Report.Write(Full, folder.Root);
        foreach (var file in new[] { "journal.jsonl", "figures/mine.png", "tables/mine.csv" })
            folder.Write(file, "mine");
        Report.Write(Partial, folder.Root);
        Assert.That(Contents(folder).Keys, Is.EquivalentTo(
            ["report.html", "report.md", "junit.xml", "results.json", "journal.jsonl", "figures/mine.png", "tables/mine.csv"]));
        Assert.That(folder.Read("report.md"), Does.Contain("A partial run."));
    }

    [Test]
    public void A_file_that_is_in_the_way_and_not_ours_is_set_aside([Values("tables/decay.csv", "results.json")] string file)
    {
        using var folder = new Scratch();
        folder.Write(file, "mine");
        Report.Write(Full, folder.Root);
        Assert.That(folder.Read($"{file}.1.bak"), Is.EqualTo("mine"));
        Assert.That(folder.Read(file), Is.Not.EqualTo("mine"));
    }

    [Test]
    public void An_edited_list_of_files_deletes_nothing_that_a_report_could_not_have_written()
    {
        using var scratch = new Scratch();
        string[] files = [scratch.Write("outside.csv", ""), scratch.Write("out/notes.txt", ""), scratch.Write("out/tables/notes.txt", "")];
        scratch.Write("out/results.json",
            """{"quantities": {}, "files": ["tables/../../outside.csv", "notes.txt", "tables/notes.txt", 7]}""");
        Report.Write(Partial, scratch.PathOf("out"));
        Assert.That(files, Has.All.Exist);
    }

    [Test]
    public void Stopping_at_the_last_moment_leaves_the_previous_report_as_it_was()
    {
        using var folder = new Scratch();
        Report.Write(Full, folder.Root);
        var before = Contents(folder);
        Assert.That(
            () => ReportFolder.Open(folder.Root)
                .Replace(new() { ["report.html"] = [1], ["tables/new.csv"] = [2] }, new CancellationToken(true)),
            Throws.InstanceOf<OperationCanceledException>());
        Assert.That(Contents(folder), Is.EquivalentTo(before));
    }

    [Test]
    public void A_file_that_cannot_be_put_in_place_takes_back_those_before_it()
    {
        using var folder = new Scratch();
        Report.Write(Full, folder.Root);
        folder.Write("tables/mine.csv", "mine");
        var before = Contents(folder);
        var tooLong = $"tables/{new string('x', 300)}.csv";

        Assert.That(
            () => ReportFolder.Open(folder.Root)
                .Replace(new() { ["report.html"] = [1], ["tables/mine.csv"] = [2], ["tables/new.csv"] = [3], [tooLong] = [4] }, default),
            Throws.TypeOf<InputException>().With.Message.StartsWith($"{folder.PathOf(tooLong)}: cannot be replaced"));
        Assert.That(Contents(folder), Is.EquivalentTo(before));
    }

    [TestCase("out", "out")]
    [TestCase("out", "out/below")]
    [TestCase("out/figures", "out")]
    [TestCase("out/report.html/inside", "out")]
    public void A_folder_that_cannot_take_a_report_is_refused(string obstacle, string folder)
    {
        using var scratch = new Scratch();
        scratch.Write(obstacle, "");
        Assert.That(() => ReportFolder.Open(scratch.PathOf(folder)),
            Throws.TypeOf<InputException>().With.Message.StartsWith(scratch.PathOf("out")));
    }

    private static Dictionary<string, string> Contents(Scratch folder) => Directory.GetFiles(folder.Root, "*", SearchOption.AllDirectories)
        .ToDictionary(file => Path.GetRelativePath(folder.Root, file).Replace('\\', '/'), File.ReadAllText);
}
