using System.Text;
using EquationFree.Bursts;
using EquationFree.Simulators.External;

namespace EquationFree.Specs.Simulators.External;

[Parallelizable]
public sealed class PackedValuesSpecs
{
    private static readonly Burst Burst = new([.. Enumerable.Range(0, 400).Select(i => Math.Sin(i))], [0, 1]);
    private static readonly double[][] Values = [Burst.X, [-0.0, double.Epsilon, .. Burst.X.Skip(2).Select(x => x + 1e-7 * x * x)]];

    [TestCase(null), TestCase("""{"a": [1, 2]}""")]
    public void Values_come_back_bit_for_bit_from_a_fifth_of_their_text(string state)
    {
        var line = PackedValues.Pack(Burst, new BurstResult(Values, state is null ? null : new OpaqueState(Encoding.UTF8.GetBytes(state))));

        var result = PackedValues.Unpack(Burst, line);

        static IEnumerable<long> Bits(double[][] rows) => rows.SelectMany(row => row).Select(BitConverter.DoubleToInt64Bits);
        Assert.That(Bits(result.Values), Is.EqualTo(Bits(Values)));
        Assert.That(result.State is OpaqueState opaque ? Encoding.UTF8.GetString(opaque.Json) : null, Is.EqualTo(state));
        Assert.That(line, Has.Length.LessThan(System.Text.Json.JsonSerializer.Serialize(Values).Length / 5));
    }

    [Test]
    public void A_damaged_line_or_that_of_another_burst_is_refused()
    {
        var line = PackedValues.Pack(Burst, new BurstResult(Values));
        byte[] damaged = [.. line[..1000], (byte)(line[1000] == 'A' ? 'B' : 'A'), .. line[1001..]];

        Assert.That(() => PackedValues.Unpack(Burst, damaged), Throws.TypeOf<FormatException>());
        Assert.That(() => PackedValues.Unpack(Burst, line[..1001]), Throws.TypeOf<FormatException>());
        Assert.That(() => PackedValues.Unpack(Burst with { Times = [0] }, line), Throws.TypeOf<FormatException>());
    }
}
