using System.Text.RegularExpressions;
using EquationFree.Bursts;
using EquationFree.Studies.Files;
using EquationFree.Studies.Toml;
using EquationFree.Verification.Claims;
using EquationFree.Verification.Running;

namespace EquationFree.Specs.Support;

/// <summary>A study of Cases/noisy, with some of its settings changed, on <see cref="Kinetics"/>.</summary>
internal sealed record NoisyCase(string Path, string Text)
{
    public static NoisyCase Read(string path) => new(path, File.ReadAllText(path));

    /// <summary>
    /// For each of the study's own claims whose quantity is known: its distance from the truth, which is the claim's centre.
    /// </summary>
    public static IEnumerable<(string Claim, double Error, double Bar, double Tolerance)> Errors(StudyResult result) =>
        from each in result.Claims
        where each.Claim.Kind == ClaimKind.Stated && each.Measured.IsKnown
        let interval = each.Claim.Expectation
        select (each.Claim.Id, each.Measured.Value - (interval.Lower + interval.Upper) / 2, each.Measured.Error,
            (interval.Upper - interval.Lower) / 2);

    /// <summary>The same with a key's first value replaced; or, if it has none, with the key added to [method].</summary>
    public NoisyCase With(string key, object value)
    {
        var (line, setting) = (new Regex($"^{key} = .*$", RegexOptions.Multiline), Invariant($"{key} = {value}"));
        return this with { Text = line.IsMatch(Text) ? line.Replace(Text, setting, 1) : Text.Replace("[method]", $"[method]\n{setting}") };
    }

    public StudyResult Run(Func<ISimulator, ISimulator>? wrap = null) =>
        new StudyReader(new TomlTree(Path).Parse(Text), section => (wrap ?? (plain => plain))(new Kinetics(section.Command![2])), null)
            .Read().Run(new RunOptions { Jobs = 1 });
}
