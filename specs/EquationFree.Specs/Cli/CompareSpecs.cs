using System.Text.Json.Nodes;
using EquationFree.Specs.Verification.Tables;

namespace EquationFree.Specs.Cli;

/// <summary>What <c>eqfree compare</c> passes, fails and refuses, in tables, texts and folders.</summary>
[Parallelizable(ParallelScope.All)]
[FixtureLifeCycle(LifeCycle.InstancePerTestCase)]
public sealed class CompareSpecs : IDisposable
{
    private const string Pulse = "x,u / 0,0 / 1e-9,1 / 2e-9,0 / 3e-9,-1 / 4e-9,0", Face = "face 2 n=0.707107 0.707107";

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    private ToolRun Compare(string expected, string actual, string options)
    {
        scratch.Write("a.txt", Text.Lines(expected));
        scratch.Write("b.txt", Text.Lines(actual));
        return scratch.Run($"compare ~/a.txt ~/b.txt {options}");
    }

    [TestCase(Pulse, "x,u / 0,0 / 1e-9,-1 / 2e-9,1", "--curve x,u --atol 1e-6", 2, "such as --rtol x=0 --atol x=4e-12")]
    [TestCase(Pulse, "x,u / 0,0 / 1e-9,-1 / 2e-9,1", "--curve x,u --atol 1e-6 --atol x=4e-12", 1, "The curves differ")]
    [TestCase(Pulse, Pulse, "--curve x,u --span-tol 1e-6", 0, "Same")]
    [TestCase(Pulse, Pulse, "--key x --atol 1e-6", 2, "any row would pair with any other")]
    [TestCase(Pulse, Pulse, "--atol 1e-6", 0, "Only a bound is checked for 'x'")]
    [TestCase("x,u / 0,0 / 1,1 / 1.001,9 / 1.002,1 / 2,0", "x,u / 0,0 / 1,1 / 1.001,9 / 1.002,1 / 2,0",
        "--curve x,u --atol 0.01", 0, "Same")]
    [TestCase("t,u / 1,2", "t,u / 0,0", "--rtol 5", 2, "1% is 0.01")]
    [TestCase("t,u / 1,2 / 2,3", "t,u / 1,3 / 2,2", "--span-tol 1", 2, "1% is 0.01")]
    [TestCase("t,u / 1,2", "t,u / 0,0", "--atol 1e9", 2, "zeros would pass too")]
    [TestCase("residual / 1e-10", "residual / 3e-10", "--atol 1e-8", 0, "Only a bound")]
    [TestCase("Drag = 0.312 /  / x,u / 1,2", "Drag = NaN /  / x,u / 1,2", "", 1, "At Drag: expected 0.312, actual NaN")]
    [TestCase("Drag = 0.312 / x,u / 1,2", "Drag = ***** / x,u / 1,2", "", 1, "Missing from the actual file: 'Drag'")]
    [TestCase("Drag = 0.312 / x,u / 1,2", "Drag = 0.4 / x,u / 1,2", "--atol Drag=0.1", 0, "Same: 3 values")]
    [TestCase("wall = 3 / x,u / 1,2", "wall = 4 / x,u / 1,2", "--ignore wall", 0, "Not compared: 'wall'")]
    [TestCase("Converged / x,u / 1,2", "Diverged / x,u / 1,2", "", 0, "line 1, outside the table, where the files differ: expected 'Conv")]
    [TestCase("x,u / 1,2 /  / x,v,w / 3,4,5", "x,u / 1,7 /  / x,v,w / 3,4,5", "", 1, "At preamble[1]: expected 2, actual 7")]
    [TestCase("x,u / 1,2 / 2,3 / Sum,3,5", "x,u / 1,2 / 2,3 / Sum,3,9", "", 2, "--text")]
    [TestCase("x,u / 1,2 # 3", "x,u / 1,2 # 4", "", 0, "Not compared: line 2")]
    [TestCase("name,value / mass,1 / % error,0.1", "name,value / mass,1 / % error,55", "", 1, "expected 0.1, actual 55")]
    [TestCase("t,F / 0,1e6 / 1,0.01 / 2,-1e6", "t,F / 0,1e6 / 1,-0.02 / 2,-1e6", "--span-tol 1e-6", 0, "0.015 of the tolerance")]
    [TestCase("t,F / 0,1e6 / 1,0.01 / 2,-1e6", "t,F / 0,1e6 / 1,3 / 2,-1e6", "--span-tol 1e-6", 1, "row 2")]
    [TestCase("# t U / 1 (1 2)", "# t U / 1 (1 2.1)", "--atol U=0.2", 0, "Same: 3 values")]
    [TestCase("# t U / 1 (1 2)", "# t U / 1 (1 2.1)", "--atol U=0.2 --atol U.2=0.01", 1, "column U.2")]
    [TestCase("x,y,u / 0.3,1,5 / 0.3,2,6 / 1,1,7", "x,y,u / 1,1,7 / 0.3,2,6 / 0.30000000000000004,1,5", "--key x,y", 0, "Same: 9 values")]
    [TestCase("x,y,u / 1,1,5 / 1,2,6", "x,y,u / 1,2,5 / 1,1,6", "--key x,y", 1, "((x, y) = (1, 1))")]
    [TestCase("x,y,u / 1,1,5 / 2,2,6", "x,y,u / 1,1,5 / 1,2,6", "--key x,y", 1, "missing from the actual table: (x, y) = (2, 2)")]
    [TestCase("x,y;u / 1;5 / 2;6", "x,y;u / 2;6 / 1;5", "--key x,y", 0, "Same")]
    [TestCase("x,u,v / 0,0,0 / 2,2,4", "x,u,v / 0,0,0 / 1,1,2 / 2,2,4", "--curve x,u,v", 0, "Same")]
    [TestCase("x,u,v / 0,0,0 / 2,2,4", "x,u,v / 0,0,0 / 1,1,3 / 2,2,4", "--curve x,u,v", 1, "v = 3")]
    [TestCase("x,u,v / 0,0,0 / 2,2,4", "x,u,v,w / 0,0,NaN,1 / 2,2,NaN,1", "--curve x,u", 0,
        "Not compared: 'v', 'w'. The files differ there.\nColumn 'v' has turned")]
    [TestCase("m,s / 1,0.1", "m,s / 1.2,0.1", "--sigma m=s", 0, "Same")]
    [TestCase("m,s / 1,0.1", "m,s / 1.2,0.1", "--sigma m", 2, "such as mean=std")]
    [TestCase("m,s / 1,0.1", "m,s / 1.2,0.1", "--sigma m=m", 2, "two columns")]
    [TestCase(Face, "face  2 n= 0.707108 0.707107 ", "--text --rtol 1e-5", 0, "Same: 3 values and the words of 1 line")]
    [TestCase(Face, "face 3 n=0.707107 0.707107", "--text --rtol 1e-5", 1, "line 1 (after 'face'): expected 2, actual 3")]
    [TestCase(Face, "edge 2 n=0.707107 0.707107", "--text --rtol 1e-5", 1, "The words differ in line 1: expected 'face 2")]
    [TestCase(Face, "face 2 n=0.707107", "--text", 1, "The words differ")]
    [TestCase(Face, "face 2 n=nan 0.707107", "--text --rtol 0.5", 1, "actual NaN")]
    [TestCase(Face, Face + " / more", "--text", 1, "has 2 lines")]
    [TestCase("T300 v1.2.30", "T301 v1.2.30", "--text --rtol 0.1", 1, "words differ")]
    [TestCase("version 1.20.3", "version 1.21.3", "--text --rtol 0.1", 1, "words differ")]
    [TestCase("1.0D+00-2.0D+00 0.5-101", "1.0 -2.0 5e-102", "--text", 0, "Same: 3 values")]
    [TestCase("took 3 s / E 1.5", "E 1.5 / took 4 s", "--text --skip ^took", 0, "skipped, where the files differ")]
    [TestCase("took 3 s", "took 4 s", "--text --skip .", 1, "Nothing was compared")]
    [TestCase(Face, Face, "--text --skip (", 2, "regular expression")]
    [TestCase(Face, Face, "--text --key a", 2, "no columns")]
    [TestCase("u / 1", "u / 1", "--exclude a", 2, "two folders")]
    [TestCase("n,u / a\u001B[2J\u202E,1", "n,u / b,1", "", 1, "expected 'a [2J '")]
    public void Compare_answers(string expected, string actual, string options, int status, string says)
    {
        var run = Compare(expected, actual, options);
        Assert.That(run.Output + run.Error, Does.Contain(says));
        Assert.That(run.Status, Is.EqualTo(status), run.Output + run.Error);
    }

    [Test]
    public void JSON_says_what_was_not_compared()
    {
        var json = JsonNode.Parse(Compare("Run 1 / x,u,w / 1,2,3", "Run 2 / x,u / 1,2", "--ignore w --json").Output);
        Assert.That((bool)json["same"]);
        Assert.That(json["not_compared"].AsArray().Select(what => (string)what), Is.EqualTo(
            new[] { "w", "line 1, outside the table, where the files differ: expected 'Run 1', actual 'Run 2'" }));
    }

    [TestCase("", "", "", 0, "Same: 5 files with 8 values compared")]
    [TestCase("sub/b.csv", "x,v / 1,2.0001", "--rtol 1e-3", 0, "using at most 0.05")]
    [TestCase("sub/b.csv", "x,v / 1,3", "", 1, "different  sub/b.csv: The tables differ")]
    [TestCase("sub/b.csv", "x,v / 1,3", "--ignore v", 0, "same       sub/b.csv: Not compared: 'v'.")]
    [TestCase("sub/b.csv", "x,v / 1,3", "--exclude sub", 0, "Not compared: 'sub/b.csv'.")]
    [TestCase("sub/b.csv", "x,v / 1,3", "--include **/?.csv", 1, "of 2 files, 1 different")]
    [TestCase("sub/b.csv", "x,v / 1", "", 1, "different  sub/b.csv")]
    [TestCase("sub/b.csv", null, "", 1, "missing    sub/b.csv")]
    [TestCase(".hidden", "1", "", 1, "extra      .hidden")]
    [TestCase("a.csv", "t,u / 2,3 / 1,2", "--key t", 0, "Same")]
    [TestCase("notes.txt", "All went ill after 3 tries. / The end came at 4.", "", 1, "The words differ in line 1")]
    [TestCase("plot.png", "\0b", "", 1, "The bytes differ")]
    [TestCase("", "", "--include *.nothing", 1, "Nothing was compared")]
    [TestCase("", "", "--include *.png", 1, "Nothing was compared")]
    [TestCase("", "", "--atol typo=1", 2, "No table in these folders has a column 'typo'")]
    [TestCase("", "", "--rtol 5", 2, "could not be compared")]
    public void Folders_are_compared_file_by_file(string file, string? content, string options, int status, string says)
    {
        foreach (var side in new[] { "old", "new" })
        {
            scratch.Write($"{side}/a.csv", "t,u\n1,2\n2,3\n");
            scratch.Write($"{side}/sub/b.csv", "x,v\n1,2\n");
            scratch.Write($"{side}/notes.txt", "All went well after 3 tries.\nThe end came at 4.\n");
            scratch.Write($"{side}/plot.png", "\0a\n");
            scratch.Write($"{side}/empty.log", "");
        }

        if (content is null)
            File.Delete(scratch.PathOf($"new/{file}"));
        else if (file != "")
            scratch.Write($"new/{file}", Text.Lines(content));
        var run = scratch.Run($"compare ~/old ~/new {options}");
        Assert.That(run.Output + run.Error, Does.Contain(says));
        Assert.That(run.Status, Is.EqualTo(status), run.Output);
    }

    [Test]
    public void Running_out_of_memory_is_one_line_and_no_verdict()
    {
        scratch.Write("a.csv", "u\n" + string.Concat(Enumerable.Repeat("1\n", 8_000_000)));
        var run = new Tool(scratch.Root) { Environment = { ["DOTNET_GCHeapHardLimit"] = "0x2000000" } }.Run("compare", "a.csv", "a.csv");
        Assert.That((run.Status, run.Output), Is.EqualTo((2, "")));
        Assert.That(run.Error.Trim(), Does.StartWith("eqfree: Out of memory").And.Not.Contain("\n"));
    }

    [Test]
    public void A_plot_as_SVG_keeps_standard_error_quiet()
    {
        scratch.Write("a.csv", "t,u\n1,2\n2,3\n3,1\n");
        var run = new Tool(scratch.Root).Run("compare", "a.csv", "a.csv", "--plot", "a.svg");
        Assert.That((run.Status, run.Error), Is.EqualTo((0, "")));
    }
}
