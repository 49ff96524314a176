// A simulator for eqfree. Replace Lift, Evolve and Restrict with your own.
//
// The example is a population of bistable units, each pulled quickly towards their mean:
//     u' = 0.02 (p + u - u^3) + (mean - u)
#:property PublishAot=false
#:property UseAppHost=false

using System.Text.Json;
using System.Text.Json.Serialization;
using Parameters = System.Collections.Generic.Dictionary<string, double>;

// A microscopic state, of any type, for the coarse variables x. It need not restrict to x exactly.
static double[] Lift(double[] x, Parameters parameters, string lifting, Random random)
{
    var spread = lifting == "spread" ? 0.3 : 0.1;
    return [.. Enumerable.Range(0, 8).Select(unit => x[0] + spread * Math.Cos(unit))];
}

// The state after the duration. Draw any random numbers from random, which is seeded.
static double[] Evolve(double[] state, double duration, Parameters parameters, Random random)
{
    var steps = Math.Max(1, Math.Ceiling(duration / 0.25));
    var (dt, p) = (duration / steps, parameters["p"]);
    for (var step = 0; step < steps; step++)
    {
        var mean = state.Average();
        state = [.. state.Select(u => u + dt * (0.02 * (p + u - u * u * u) + mean - u))];
    }

    return state;
}

// The coarse variables of a state.
static double[] Restrict(double[] state, Parameters parameters) => [state.Average()];

// The rest speaks eqfree's worker protocol, and needs no change.

var json = new JsonSerializerOptions(JsonSerializerDefaults.Web) { NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals };
var replies = Console.Out;
Console.SetOut(Console.Error); // What the model prints cannot be taken for a reply.
while (Console.ReadLine() is { } line)
    replies.WriteLine(JsonSerializer.Serialize(Burst(JsonSerializer.Deserialize<Request>(line, json)!), json));

static object Burst(Request request)
{
    try
    {
        var (random, now, values) = (new Random(request.Seed), 0.0, new List<double[]>());
        var state = Lift(request.X, request.Parameters, request.Lifting, random);
        foreach (var time in request.Times)
        {
            (state, now) = (Evolve(state, time - now, request.Parameters, random), time);
            values.Add([.. Restrict(state, request.Parameters)]);
        }

        return new { values };
    }
    catch (Exception error) when (error is ArithmeticException or ArgumentException)
    {
        // This fails one step, which is tried again shorter.
        return new { error = error.Message };
    }
}

internal sealed record Request(double[] X, Parameters Parameters, double[] Times, string Lifting, int Seed);
