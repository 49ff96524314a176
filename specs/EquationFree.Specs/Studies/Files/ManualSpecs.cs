using System.Text.RegularExpressions;
using EquationFree.Studies.Starting;

namespace EquationFree.Specs.Studies.Files;

/// <summary>Runs the examples of the pages on study files.</summary>
[Parallelizable(ParallelScope.All)]
public sealed class ManualSpecs
{
    [Test, Explicit, Category("Slow")]
    public void The_tutorial_goes_from_init_to_an_accepted_golden()
    {
        Programs.Require("python3");
        using var folder = new Scratch();
        var blocks = Blocks("tutorial.md", "sh");
        int[] Follow(string block) => [.. block.Split('\n').Select(line => new Tool(folder.Root).Run(Words(line)[1..]).Status)];

        Assert.That(Follow(blocks[0]), Is.EqualTo(new[] { 0, 0 }));
        Assert.That(folder.PathOf("reports/latest/report.html"), Does.Exist);
        folder.Write("switch/study.toml", folder.Read("switch/study.toml").Replace("[[branch]]", "[[branch]]\ngolden = { atol = 1e-4 }"));
        Assert.That(Follow(blocks[1]), Is.EqualTo(new[] { 1, 0, 0 }));

        folder.Write("switch/model.py", folder.Read("switch/model.py").Replace("u**3", "1.001 * u**3"));
        Assert.That(StudyFiles.Run(folder.PathOf("switch/study.toml")).Complaints(), Does.Contain("golden.main"));
    }

    [Test]
    public void The_example_of_a_branch_a_fold_and_a_trajectory_passes()
    {
        Programs.Require("python3");
        using var folder = new Scratch();
        Starter.Write(folder.Root, "python");
        folder.Write("model.py", folder.Read("model.py").Replace("+ u - u**3", "+ parameters['q'] * u - u**3"));

        var result = StudyFiles.Run(folder.Write("study.toml", Blocks("study-file.md", "toml")[0]));

        Assert.That(result.Passed, Is.True, result.Complaints());
        // The folds are at p = 2 (q / 3)^(3/2).
        Assert.That(result.Quantities["edge.EP2.p"].Value, Is.EqualTo(2 * Math.Pow(0.5, 1.5)).Within(1e-4));
        Assert.That(result.Quantities["rise.end.x"].Value, Is.InRange(1, 1.3247));
    }

    [Test]
    public void The_example_of_a_table_passes()
    {
        using var folder = new Scratch();
        folder.Write("errors.csv", "h,error\n0.8,0.641\n0.4,0.16\n0.2,0.04\n0.1,0.01\n");

        Assert.That(StudyFiles.Run(folder.Write("study.toml", Blocks("study-file.md", "toml")[^1])).Passed, Is.True);
    }

    private static string[] Blocks(string page, string language) =>
    [
        .. File.ReadAllText(Repository.PathOf($"docs/{page}")).Split($"```{language}\n").Skip(1).Select(rest => rest.Split("\n```")[0]),
    ];

    private static string[] Words(string line) => [.. Regex.Matches(line, "\"[^\"]*\"|\\S+").Select(word => word.Value.Trim('"'))];
}
