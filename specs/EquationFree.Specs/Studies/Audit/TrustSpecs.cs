using EquationFree.Bursts;
using EquationFree.Studies.Files;
using EquationFree.Studies.Toml;
using EquationFree.Verification.Claims;
using EquationFree.Verification.Running;

namespace EquationFree.Specs.Studies.Audit;

/// <summary>A verdict rests on its curve.</summary>
[Parallelizable(ParallelScope.All)]
public sealed class TrustSpecs
{
    private const string Study = """
        [simulator]
        command = ["dotnet"]
        variables = ["level"]
        liftings = ["default", "skewed"]
        [parameters]
        p = 1
        q = 1
        [method]
        t_skip = 16
        delta = 5
        [[branch]]
        name = "main"
        parameter = "p"
        range = [-1, 1]
        start = { level = 1.3 }
        [[fold]]
        name = "edge"
        from = "main.LP1"
        parameter = "q"
        range = [0.9, 1.1]
        [[claim]]
        id = "place"
        quantity = "main.LP1.p"
        at_least = 0
        [[claim]]
        id = "ends"
        quantity = "main.EP.count"
        expect = 2
        [[claim]]
        id = "derived"
        quantity = "edge.EP1.p"
        at_least = 0
        """;

    private static readonly SlowField Sound = new((s, p, q) => [p + q * s[0] - Math.Pow(s[0], 3)]);

    private static readonly Dictionary<string, Func<Burst, BurstResult>> Faults = new()
    {
        ["drifts"] = burst => Changed(burst, (time, value) => value + (time > 60 && burst.Parameters["p"] == 1 ? 1e-6 * time : 0)),
        ["is lost"] = burst => burst.Lifting == "skewed" && burst.Parameters["p"] > 0.9 ? BurstResult.Failed("no") : Sound.Run([burst])[0],
        ["turns unstable"] = burst =>
            (burst.Lifting == "skewed" && burst.Parameters["p"] > 0.6 ? SlowField.Of((x, p) => x * x * x - x - p) : Sound).Run([burst])[0],
        ["is singular"] = burst => new Textbook((u, p, q) => [0.02 * (p + q * u[0] - Math.Pow(u[0], 3))])
            .Run([burst with { X = [1e-4 * burst.X[0]] }])[0],
    };

    [Test]
    public void On_a_sound_curve_each_claim_is_confirmed_and_the_audit_shows_its_noise()
    {
        var result = Run(Sound);

        Assert.That(result.Passed, Is.True);
        var (measured, noise) = result.Quantities["audit.healing.measured"];
        Assert.That(new[] { measured, noise }, Is.All.InRange(1e-12, 1e-3));
        Assert.That(
            EquationFree.Reporting.Wording.Evidence(result.Claims.Single(claim => claim.Claim.Id == "audit.healing")),
            Is.EqualTo(Invariant($"{measured:g3}, less noise of up to {noise:g2}; claimed at most 0.001")));
        var checks = result.Tables["audit.direct"]["check"];
        Assert.That(Enumerable.Range(0, checks.Count).Select(checks.Text)
            .Distinct(), Is.EquivalentTo("end rests bifurcation stability stays".Split(' ')));
    }

    [TestCase("drifts", "Plain runs disagree with the curve. At EP2 (p = 1), level should stay at 1.32472, but by t = ")]
    [TestCase("is lost", "In the audit, the point at p = 1 was not found again under skewed.")]
    [TestCase("turns unstable", "changes its stability under skewed.")]
    [TestCase("is singular", "The audit finds dP/dx singular")]
    public void On_a_curve_in_doubt_no_claim_is_decided_even_on_its_own(string fault, string cause)
    {
        foreach (var id in new[] { "place", "ends", "main.complete", "derived" })
        {
            var claim = Run(new Wrapped(Faults[fault]), only: id).Claims.Single();

            Assert.That(
                (claim.Verdict, double.IsFinite(claim.Measured.Value)), Is.EqualTo((Verdict.Inconclusive, true)), $"{id}: {claim.Remark}");
            Assert.That(claim.Remark, Does.Contain(cause));
        }
    }

    [Test]
    public void The_direct_claim_is_refuted_with_what_was_seen_and_a_remedy()
    {
        var claim = Run(new Wrapped(Faults["drifts"]), only: "audit.direct").Claims.Single();

        Assert.That((claim.Verdict, claim.Measured.Value), Is.EqualTo((Verdict.Refuted, 1)));
        Assert.That(claim.Remark, Does.StartWith("main: At EP2 (p = 1), level should stay at").And.Contain("Lengthen t_skip"));
    }

    [Test]
    public void The_direct_claim_is_inconclusive_if_no_run_could_be_made()
    {
        var refusing = new Wrapped(burst => burst.IsTentative ? BurstResult.Failed("not now") : Sound.Run([burst])[0]);

        var claim = Run(refusing, only: "audit.direct").Claims.Single();

        Assert.That(claim.Verdict, Is.EqualTo(Verdict.Inconclusive));
        Assert.That(claim.Remark, Does.StartWith("No run could be made on main.").And.Contain("not now"));
    }

    private static BurstResult Changed(Burst burst, Func<double, double, double> change) =>
        new([.. Sound.Run([burst])[0].Values.Zip(burst.Times, (state, time) => new[] { change(time, state[0]) })]);

    private static StudyResult Run(ISimulator simulator, string only = null) =>
        new StudyReader(new TomlTree("study.toml").Parse(Study), _ => simulator, null).Read().Run(new RunOptions { Jobs = 1, Only = only });
}
