using System.ComponentModel;
using System.Diagnostics;
using EquationFree.Reporting.Origin;

namespace EquationFree.Specs.Reporting;

[Parallelizable]
public class RevisionSpecs
{
    [Test]
    public void A_study_is_clean_only_while_it_is_committed_and_unchanged()
    {
        using var scratch = new Scratch();
        var study = scratch.Write("study.toml", "first");
        Assert.That(Revision.Of(study), Is.EqualTo(new Revision(null, null)));

        Git(scratch, "init");
        Git(scratch, "add", ".");
        Git(scratch, "-c", "user.name=test", "-c", "user.email=test@example.invalid", "-c", "commit.gpgsign=false",
            "commit", "-m", "first");
        var commit = Git(scratch, "rev-parse", "HEAD");
        Assert.That(Revision.Of(scratch.Write("untracked.toml", "")), Is.EqualTo(new Revision(commit, true)));
        Assert.That(Revision.Of(study), Is.EqualTo(new Revision(commit, false)));
        Assert.That(Revision.Of(scratch.Write("study.toml", "second")), Is.EqualTo(new Revision(commit, true)));
    }

    private static string Git(Scratch folder, params string[] arguments)
    {
        try
        {
            using var git =
                Process.Start(new ProcessStartInfo("git", arguments) { WorkingDirectory = folder.Root, RedirectStandardOutput = true });
            var output = git.StandardOutput.ReadToEnd().Trim();
            git.WaitForExit();
            return output;
        }
        catch (Win32Exception)
        {
            throw new IgnoreException("git is not installed.");
        }
    }
}
