using System.Text.Json.Nodes;
using EquationFree.Specs.Verification.Tables;

namespace EquationFree.Specs.Cli;

/// <summary>What <c>eqfree rate</c> confirms, and what it must not.</summary>
[Parallelizable(ParallelScope.All)]
public class OrderSpecs
{
    private const string Growing = "N,e / 10,0.01 / 20,0.04 / 40,0.16 / 80,0.64", Falling = "N,e / 10,0.64 / 20,0.16 / 40,0.04 / 80,0.01";
    private const string BlowUp = "h,e / 0.16,6.144e-4 / 0.08,3.84e-5 / 0.04,2.4e-6 / 0.02,1.5e-7 / 0.01,1e-3 / 0.005,0.5";
    private const string Crashed = "h,e / 0.4,1e-2 / 0.2,2.5e-3 / 0.1,6.25e-4 / 0.05,0";
    private const string Frozen = "h,f / 0.4,1.01 / 0.2,1.0025 / 0.1,1.000625 / 0.05,1.000625";
    private const string Stalled = "h,e / 1,1 / 0.1,1e-2 / 0.01,1e-4 / 1e-3,1e-6 / 1e-4,2e-8 / 1e-5,1e-8 / 1e-6,1.1e-8";
    private const string Right = "h,e / 0.4,4.3567e-4 / 0.2,4.4157e-5 / 0.1,5.0464e-6 / 0.05,6.1391e-7";
    private const string Planted = "h,e / 0.4,4.7189e-4 / 0.2,7.9413e-5 / 0.1,4.9318e-5 / 0.05,4.7776e-5";
    private const string Cells = "n cells L2 / 0 4 9.0 - - / 1 16 0.64 14 3.8 / 2 64 0.16 4 2 / 3 256 0.04 4 2";

    private static ToolRun Rate(string table, string options)
    {
        using var scratch = new Scratch();
        scratch.Write("t.txt", Text.Lines(table));
        return scratch.Run($"rate ~/t.txt {options}");
    }

    [TestCase(Growing, "--x N --value e --expect 2 --within 0.1", 1, "diverging")]
    [TestCase(Growing, "--x N --value e --order 2 --within 0.1", 1, "refuted")]
    [TestCase(Growing, "--x N --error e --expect 2 --within 0.1", 0, "Warning: The errors grow as x grows")]
    [TestCase(Growing, "--x N --error e --order 2 --within 0.1", 1, "An order of 2 ± 0.1: refuted")]
    [TestCase(Falling, "--x N --error e --order 2 --within 0.1", 0, "An order of 2 ± 0.1: confirmed")]
    [TestCase(Falling, "--x N --value e --order 2 --within 0.1", 0, "confirmed")]
    [TestCase(Falling, "--x N --error e --at-least 1.5", 0, "An order of at least 1.5: confirmed")]
    [TestCase(Falling, "--x N --error e --at-least 2.5", 1, "refuted")]
    [TestCase(Falling, "--x N --error e --finest 2 --order 2 --within 0.1", 0, "two rows give no error bar")]
    [TestCase("dx,e / 10,0.64 / 20,0.16 / 40,0.04", "--x dx --error e --order 2 --within 0.1", 1, "refuted")]
    [TestCase("size,e / 40,0.04 / 20,0.16 / 10,0.64", "--x size --error e --order 2 --within 0.1", 1, "a step or a count")]
    [TestCase(BlowUp, "--x h --error e --expect 4 --within 0.1", 1, "stalls or diverges beyond x = 0.02")]
    [TestCase(Crashed, "--x h --error e --expect 2 --within 0.1", 1, "crashed or stale")]
    [TestCase(Crashed + "e0 / 0.025,0", "--x h --error e --order 2 --within 0.1 --floor 1e-12", 0, "confirmed")]
    [TestCase("h,e / 0.4,1e-2 / 0.2,2.5e-3 / 0.1,6.25e-4 / 0.05,1e-16 / 0.025,2e-16", "--x h --error e --at-least 1", 1, "inconclusive")]
    [TestCase("h,e / 1,1e-3 / 0.1,1e-7 / 0.01,1e-11 / 0.001,0", "--x h --error e --order 4 --within 0.1", 0, "confirmed")]
    [TestCase(Frozen, "--x h --value f --expect 2 --within 0.1", 1, "freeze at 1.000625")]
    [TestCase(Frozen, "--x h --value f --expect 2 --within 0.1 --floor 1e-9", 0, "confirmed")]
    [TestCase(Stalled, "--x h --error e --order 2 --within 0.1", 1, "give it with --floor")]
    [TestCase(Stalled, "--x h --error e --order 2 --within 0.1 --floor 1e-7", 0, "confirmed")]
    [TestCase(Right, "--x h --error e --order 3 --within 0.15", 0, "the local rates close in on it")]
    [TestCase(Right, "--x h --error e --order 3.3 --within 0.15", 1, "refuted")]
    [TestCase("N,e / 8,1e-2 / 16,2.606e-3 / 32,6.561e-4", "--x N --error e --order 2 --within 0.1", 0, "confirmed")]
    [TestCase(Planted, "--x h --error e --order 3 --within 0.15", 1,
        "does not explain that.\nIn the finest rows, the order is 0.046 ± 0.046.\nAn order of 3 ± 0.15: refuted")]
    [TestCase(Planted, "--x h --error e --expect 3 --within 0.15", 1, "refuted")]
    [TestCase(Planted, "--x h --error e --at-least 0.01", 1, "inconclusive")]
    [TestCase(Planted, "--x h --error e", 1, "stalls")]
    [TestCase("h,e / 1,1e-3 / 0.1,1e-6 / 0.01,1e-9 / 1e-3,1e-9 / 1e-4,1e-9", "--x h --error e --order 3 --within 0.1", 1, "inconclusive")]
    [TestCase(Cells, "--x cells --error L2 --dimension 2 --order 2 --within 0.1", 1, "inconclusive")]
    [TestCase(Cells, "--x cells --error L2 --dimension 2 --finest 3 --order 2 --within 0.1", 0, "confirmed")]
    [TestCase("Start / Mesh e / 1/8 0.16 / 1/16 0.04 / 1/32 0.01 / End", "--block Mesh --x Mesh --error e --at-least 1.9", 0, "confirmed")]
    [TestCase("{\"h\": [1, 0.5, 0.25], \"e\": [1, 0.25, 0.0625]}", "--x h --error e --at-least 1.9", 0, "confirmed")]
    [TestCase(Falling, "--x N --error e --order 2 --within 2", 2, "errors do not fall")]
    [TestCase(Falling, "--x N --error e --order -2 --within 0.1", 2, "above zero")]
    [TestCase(Falling, "--x N --error e --expect -2 --within 3", 2, "includes 0")]
    [TestCase(Falling, "--x N --error e --order 2", 2, "go together")]
    [TestCase(Falling, "--x N --error e --order 2 --expect 2 --within 1", 2, "one of")]
    [TestCase(Falling, "--x N --error e --finest 1", 2, "2 finest")]
    [TestCase(Crashed, "--x h --error e --dimension 2", 2, "this x is a step")]
    public void Rate_answers(string table, string options, int status, string says)
    {
        var run = Rate(table, options);
        Assert.That(run.Output + run.Error, Does.Contain(says));
        Assert.That(run.Status, Is.EqualTo(status), run.Output);
    }

    [Test]
    public void JSON_has_the_order_beside_the_rate_and_no_error_bar_from_two_rows()
    {
        var json = JsonNode.Parse(Rate(Cells, "--x cells --error L2 --dimension 2 --finest 2 --json").Output);
        Assert.That(new[] { (double)json["rate"], (double)json["order"] }, Is.EqualTo(new[] { -1, 2 }).Within(1e-12));
        Assert.That(new[] { json["rate_error"], json["order_error"] }, Is.All.Null);
        Assert.That(json["warnings"].ToJsonString(), Does.Contain("Not used: rows 1, 2."));
    }
}
