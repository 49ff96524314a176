using System.Globalization;
using System.Text.Json;
using EquationFree.Verification;

namespace EquationFree.Benchmarks;

/// <summary>
/// The work that all contenders do: 60 cars at v0 = 0.9, from headways 1 + 0.3 sin(2πn/60) and optimal speeds, to t = 2300.
/// </summary>
internal static class StandardBurst
{
    public const double V0 = 0.9;
    public const double StartingSigma = 0.21392220984368776;

    /// <summary>The answer, to the digits on which Odeint and SciPy agree.</summary>
    public const double Sigma = 0.2442997656;

    /// <summary>The error at which times are compared.</summary>
    public const double Accuracy = 1e-7;

    /// <summary>The burst as a worker is asked for it, on a ring of any size with the same density.</summary>
    public static string Request(int cars) => JsonSerializer.Serialize(new
    {
        x = new[] { StartingSigma },
        parameters = new { v0 = V0, h = 1.2, cars, length = cars },
        times = new[] { 2300 },
        lifting = "sine",
        seed = 0,
    });
}

/// <summary>The time that a burst took, and its answer.</summary>
internal sealed record TimedBurst(double Seconds, double Sigma)
{
    public double Error => Math.Abs(Sigma - StandardBurst.Sigma);

    /// <summary>Runs a peer that times itself, and prints its seconds and its answer.</summary>
    public static TimedBurst Printed(Job peer)
    {
        var numbers = Array.ConvertAll(peer.Run().Output.Split(' '), word => double.Parse(word, CultureInfo.InvariantCulture));
        return new(numbers[0], numbers[1]);
    }

    public TimedBurst Checked(string contender) => Error <= StandardBurst.Accuracy
        ? this
        : throw new InputException($"{contender} is off by {Error:g2} on the standard burst, so its time does not count.");
}
