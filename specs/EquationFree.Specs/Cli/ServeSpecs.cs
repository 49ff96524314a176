using System.Text;
using System.Text.Json;
using EquationFree.Bursts;
using EquationFree.Simulators.External;
using EquationFree.Simulators.Traffic;

namespace EquationFree.Specs.Cli;

[Parallelizable(ParallelScope.All)]
public sealed class ServeSpecs
{
    private const string StandardBurst = """{"x": [0.21392220984368776], "parameters": {"v0": 0.9}, "times": [2300], "lifting": "sine"}""";

    [Test]
    public void The_model_gives_the_same_numbers_through_serve_as_in_process()
    {
        using var pool = new WorkerPool(new WorkerOptions([.. Tool.Command, "serve", "traffic"], "."));

        Assert.That(Session(pool), Is.EqualTo(Session(new TrafficSimulator())));

        static double[][][] Session(ISimulator simulator)
        {
            var ring = new Dictionary<string, double> { ["cars"] = 37, ["length"] = 38.5 };
            var first = new Burst([0.2], [0, 300, 2300]) { Parameters = ring };
            var reference = simulator.Run([first])[0].State;
            var next = TrafficSimulator.Liftings
                .Select(lifting => first with { X = [0.1 + 0.2], Lifting = lifting, Reference = reference });
            return [.. simulator.Run([first, .. next]).Select(result => result.Values)];
        }
    }

    [TestCase("hello", "not a JSON object")]
    [TestCase("[1]", "not a JSON object")]
    [TestCase("""{"x": [0.2]}""", "no \"times\"")]
    [TestCase("""{"x": 0.2, "times": [1]}""", "\"x\" has the wrong form")]
    [TestCase("""{"x": [0.2], "times": [1], "seed": 0.5}""", "\"seed\" has the wrong form")]
    [TestCase("""{"x": [0.2], "times": [1], "parameters": {"h": "1"}}""", "\"parameters\" has the wrong form")]
    [TestCase("""{"x": [0.2], "times": [1], "parameters": {"vo": 1}}""", "no parameter 'vo'")]
    [TestCase("""{"x": [0.2], "times": [1], "reference": [1]}""", "reference must be")]
    [TestCase("""{"x": [0.2], "times": [2, 1]}""", "ascend")]
    public void A_bad_request_gets_an_error_and_the_next_gets_its_answer(string request, string cause)
    {
        var output = new MemoryStream();

        WorkerServer.Serve(new TrafficSimulator(), new MemoryStream(Encoding.UTF8.GetBytes($"{request}\r\n\r\n{StandardBurst}")), output);

        var replies = Encoding.UTF8.GetString(output.ToArray()).Split('\n');
        Assert.That(replies, Has.Length.EqualTo(3));
        Assert.That(JsonElement.Parse(replies[0]).GetProperty("error").GetString(), Does.Contain(cause));
        Assert.That(Sigma(replies[1]), Is.EqualTo(0.2442997656).Within(1e-7));
    }

    [Test]
    public void The_tolerance_reaches_the_integrator()
    {
        var run = new Tool(".") { Input = StandardBurst }.Run("serve", "traffic", "--tolerance", "1e-3");

        Assert.That(run.Status, Is.Zero);
        var expected = new TrafficSimulator { Tolerance = 1e-3 }.Run(Request.Read(Encoding.UTF8.GetBytes(StandardBurst)));
        Assert.That(Sigma(run.Output), Is.EqualTo(expected.Values[0][0]));
    }

    [TestCase("serve weather")]
    [TestCase("serve traffic --tolerance 0")]
    public void Bad_arguments_are_refused_in_one_line(string arguments)
    {
        var run = new Tool(".").Run(arguments.Split(' '));

        Assert.That((run.Status, run.Output, run.Error.Count('\n')), Is.EqualTo((2, "", 1)));
    }

    private static double Sigma(string reply) => JsonElement.Parse(reply).GetProperty("values")[0][0].GetDouble();
}
