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
