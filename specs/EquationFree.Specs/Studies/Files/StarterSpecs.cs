using EquationFree.Studies.Starting;
using EquationFree.Verification;

namespace EquationFree.Specs.Studies.Files;

[Parallelizable(ParallelScope.All)]
public sealed class StarterSpecs
{
    [TestCase("python", "python3")]
    [TestCase("octave", "octave-cli")]
    [TestCase("csharp", "dotnet")]
    public void The_template_passes_its_study(string language, string interpreter)
    {
        Programs.Require(interpreter);
        using var folder = new Scratch();

        var result = StudyFiles.Run(Starter.Write(folder.PathOf("my model"), language).Study);

        Assert.That(result.Passed, Is.True, result.Complaints());
        Assert.That(result.Claims.Select(claim => claim.Claim.Id), Is.SupersetOf(new[] { "lower-state-lost", "audit.lifting" }));
        Assert.That(result.Quantities["main.LP2.p"].Value, Is.EqualTo(-2 / Math.Sqrt(27)).Within(1e-4));
    }

    [TestCase("python", "python3")]
    [TestCase("octave", "octave-cli", Explicit = true, Category = "Slow")]
    [TestCase("csharp", "dotnet", Explicit = true, Category = "Slow")]
    public void The_random_template_covers_the_fold_of_its_mean_field(string language, string interpreter)
    {
        Programs.Require(interpreter);
        using var folder = new Scratch();

        var result = StudyFiles.Run(Starter.Write(folder.Root, language, "random").Study);

        Assert.That(result.Passed, Is.True, result.Complaints());
        // The equilibria are p = 4 x (1 - x).
        var fold = result.Quantities["main.LP1.x"];
        Assert.That(fold.Error, Is.InRange(Math.Abs(fold.Value - 0.5), 0.1));
    }

    [TestCase("python", "python3")]
    [TestCase("octave", "octave-cli", Explicit = true, Category = "Slow")]
    [TestCase("csharp", "dotnet", Explicit = true, Category = "Slow")]
    public void The_field_template_finds_the_onset_on_its_grid(string language, string interpreter)
    {
        Programs.Require(interpreter);
        using var folder = new Scratch();

        var result = StudyFiles.Run(Starter.Write(folder.Root, language, "field").Study);

        Assert.That(result.Passed, Is.True, result.Complaints());
        // The least eigenvalue of the second difference.
        var dx = Math.PI / 41;
        Assert.That(result.Quantities["flat.BP1.p"].Value, Is.EqualTo(2 * (1 - Math.Cos(dx)) / (dx * dx)).Within(1e-5));
        Assert.That(result.Quantities["pattern.EP1.u_norm"].Value, Is.InRange(0.5, 1));
    }

    [Test]
    public void The_command_passes_on_the_model_and_refuses_an_unknown_one()
    {
        using var folder = new Scratch();
        var tool = new Tool(folder.Root);

        Assert.That(tool.Run("init", "colony", "--model", "randm").Status, Is.EqualTo(2));
        Assert.That(folder.PathOf("colony"), Does.Not.Exist);
        Assert.That(tool.Run("init", "colony", "--model", "random").Status, Is.Zero);
        Assert.That(folder.Read("colony/study.toml"), Does.Contain("stochastic = true"));
    }

    [Test]
    public void In_Python_a_complex_result_fails_one_burst_and_not_the_worker()
    {
        Programs.Require("python3");
        using var folder = new Scratch();
        var model = Starter.Write(folder.Root, "python").Model;
        File.WriteAllText(model, File.ReadAllText(model).Replace("[sum(state) / len(state)]", "[(sum(state) / len(state)) ** 0.5]"));
        using var worker = System.Diagnostics.Process.Start(
            new System.Diagnostics.ProcessStartInfo("python3", [model]) { RedirectStandardInput = true, RedirectStandardOutput = true });
        foreach (var x in new[] { -1, 1 })
            worker.StandardInput.WriteLine($$"""{"x": [{{x}}], "parameters": {"p": 0}, "lifting": "default", "seed": 1, "times": [0]}""");
        worker.StandardInput.Close();

        Assert.That(worker.StandardOutput.ReadToEnd(), Does.Contain("the result is complex").And.Contain("values"));
    }

    [TestCase("model.py")]
    [TestCase("study.toml")]
    public void Nothing_is_written_if_one_file_exists(string file)
    {
        using var folder = new Scratch();
        folder.Write(file, "mine");

        Assert.That(() => Starter.Write(folder.Root, "python"), Throws.TypeOf<InputException>().With.Message.Contains("never overwrites"));
        Assert.That(Directory.GetFiles(folder.Root).Select(File.ReadAllText), Is.EqualTo(new[] { "mine" }));
    }

    [Test]
    public void An_unknown_language_is_refused() =>
        Assert.That(
            () => Starter.Write("unused", "pyton"), Throws.TypeOf<InputException>().With.Message.Contains("did you mean 'python'?"));
}
