using System.Text;
using EquationFree.Bursts;
using EquationFree.Simulators.External;

namespace EquationFree.Specs.Simulators.External;

[Parallelizable]
public sealed class ProtocolSpecs
{
    private static readonly Burst TwoTimes = new([0.2], [300, 2300]);

    [Test]
    [SetCulture("de-DE")]
    public void A_request_has_every_field_and_reads_back_exactly()
    {
        var parameters = new Dictionary<string, double> { ["p"] = 0.9 };
        var burst = new Burst([1, 0.1 + 0.2, 1e-300], [300, 2300.5]) { Parameters = parameters, Seed = 7 };

        var line = Request.Write(burst);

        Assert.That(Encoding.UTF8.GetString(line), Is.EqualTo("""
            {"x":[1.0,0.30000000000000004,1E-300],"parameters":{"p":0.9},"times":[300,2300.5],"lifting":"default","seed":7,"reference":null}

            """));
        Assert.That(Request.Read(line).X, Is.EqualTo(burst.X));
    }

    [TestCase("""{"n": 12345678901234567890123, "x": [0.10000000000000000001, NaN, -Infinity], "s": "a \" NaN \u00e9"}""")]
    [TestCase("\"é\"")]
    [TestCase("NaN")]
    public void A_state_comes_back_byte_for_byte(string state)
    {
        var result = Read($$"""{"state": {{state}}, "values": [[1], [2e0]], "error": null, "extra": {"values": 3} }""").Answer(TwoTimes);

        Assert.That(result.Values, Is.EqualTo(new double[][] { [1], [2] }));
        Assert.That(Encoding.UTF8.GetString(Request.Write(TwoTimes with { Reference = result.State })), Does.EndWith($":{state}}}\n"));
    }

    [Test]
    public void A_value_that_is_not_finite_fails_the_burst(
        [Values("NaN", "Infinity", "-Infinity", "null", "-nan", "Inf", "\"NaN\"", "1e999")] string value) =>
        Assert.That(Read($$"""{"values": [[1], [{{value}}]]}""").Answer(TwoTimes).Error, Does.Contain("not finite"));

    [TestCase("""{"values": [1, 2]}""")]
    [TestCase("""{"values": [[1, 2]]}""")]
    [TestCase("""{"values": [[1]]}""")]
    [TestCase("""{"values": [[1], [2], [3]]}""")]
    [TestCase("""{"values": [[1], []]}""")]
    [TestCase("""{"values": [[1], ["2"]]}""")]
    [TestCase("""{"values": [[1], [true]]}""")]
    [TestCase("""{"values": null}""")]
    [TestCase("""{"value": [[1], [2]]}""")]
    public void Any_other_shape_is_refused(string line) => Assert.That(() => Read(line).Answer(TwoTimes), Throws.TypeOf<FormatException>());

    [TestCase("step 3")]
    [TestCase("[1, 2]")]
    [TestCase("{'values': [[1], [2]]}")]
    [TestCase("""{"values": [[1], [2]]} is what I shall say""")]
    [TestCase("""{"values": [[1], [2""")]
    public void A_line_that_is_no_JSON_object_is_logging(string line) => Assert.That(Read(line), Is.Null);

    [Test]
    public void A_mangled_reply_is_logging_or_an_answer_or_a_named_fault()
    {
        var (random, seen) = (new Random(1), new HashSet<string>());
        for (var trial = 0; trial < 2000; trial++)
        {
            var line = """{"error": null, "values": [[1.5], [-2e3]], "state": ["a\n", NaN]}"""u8.ToArray();
            line[random.Next(line.Length)] = trial % 2 == 0 ? (byte)random.Next(256) : line[random.Next(line.Length)];
            try
            {
                seen.Add(Reply.Read(line)?.Answer(TwoTimes) is null ? "logging" : "answer");
            }
            catch (FormatException)
            {
                seen.Add("fault");
            }
        }

        Assert.That(seen, Has.Count.EqualTo(3));
    }

    [Test]
    public void Lines_end_in_any_way_and_have_a_limit()
    {
        var lines = new LineReader(new MemoryStream([.. "one\r\n\ntwo\rthree\nmuch too long\n"u8]), limit: 8);

        Assert.That(
            Enumerable.Range(0, 3).Select(_ => Encoding.ASCII.GetString(lines.Read())).ToArray(),
            Is.EqualTo(new[] { "one", "two", "three" }));
        Assert.That(lines.Read, Throws.TypeOf<InvalidDataException>());
    }

    private static Reply Read(string line) => Reply.Read(Encoding.UTF8.GetBytes(line));
}
