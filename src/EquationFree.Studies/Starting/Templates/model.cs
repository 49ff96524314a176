// A simulator for eqfree. Replace Lift, Evolve and Restrict with your own.
#:property PublishAot=false
#:property UseAppHost=false

using System.Text.Json;
using System.Text.Json.Serialization;
using Parameters = System.Collections.Generic.Dictionary<string, double>;

MODEL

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
