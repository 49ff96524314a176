using System.Diagnostics;
using System.Text.Json.Nodes;
using EquationFree.Verification;

namespace EquationFree.Benchmarks;

/// <summary><c>eqfree serve traffic</c> on one core, timed from outside: pipes and JSON count, start-up and compilation do not.</summary>
internal sealed class Server : IDisposable
{
    private const double WarmUpSeconds = 3;

    private readonly Process process;

    public Server(double? tolerance = null, bool only256Bits = false)
    {
        var job = tolerance is null ? Bench.Tool("serve", "traffic") : Bench.Tool("serve", "traffic", "--tolerance", $"{tolerance}");
        process = (only256Bits ? job with { Environment = new() { ["DOTNET_EnableAVX512"] = "0" } } : job).Start();
        for (var clock = Stopwatch.StartNew(); clock.Elapsed.TotalSeconds < WarmUpSeconds;)
            Run(repeats: 50);
    }

    /// <summary>Sends the requests without waiting for replies, as the worker pool does, and times the last reply.</summary>
    public TimedBurst Run(int repeats, int cars = 60)
    {
        var requests = string.Concat(Enumerable.Repeat(StandardBurst.Request(cars) + "\n", repeats));
        var clock = Stopwatch.StartNew();
        var sending = Task.Run(() => process.StandardInput.Write(requests));
        var reply = "";
        for (var i = 0; i < repeats; i++)
            reply = process.StandardOutput.ReadLine() ?? throw new InputException($"serve ended: {process.StandardError.ReadToEnd()}");
        var seconds = clock.Elapsed.TotalSeconds / repeats;
        sending.Wait();
        return new(seconds, (double?)JsonNode.Parse(reply)?["values"]?[0]?[0] ?? throw new InputException($"serve replied: {reply}"));
    }

    public void Dispose()
    {
        process.StandardInput.Close();
        process.WaitForExit();
        process.Dispose();
    }
}
