// The optimal velocity model on a ring road, with drivers who differ in how fast they want to go. README.md describes it.
//     headway_n' = speed_(n+1) - speed_n
//     speed_n'   = (v0 (1 + spread z_n) (tanh(headway_n - h) + tanh(h)) - speed_n) / tau
#:property PublishAot=false
#:property UseAppHost=false

using System.Text.Json;
using System.Text.Json.Serialization;
using Parameters = System.Collections.Generic.Dictionary<string, double>;

// A wave in the speeds on an evenly spaced ring, or a wave in the headways with all cars at one speed.
static double[] Lift(double[] x, Parameters parameters, string lifting)
{
    var ring = new Ring(parameters);
    var wave = Enumerable.Range(0, Ring.Cars).Select(n => Math.Sqrt(2) * x[0] * Math.Sin(2 * Math.PI * n / Ring.Cars));
    var (headways, speed) = ring.UniformFlow();
    return lifting == "speeds"
        ? [.. headways, .. wave.Select(w => speed + w)]
        : [.. headways.Zip(wave, (headway, w) => headway + w), .. wave.Select(_ => speed)];
}

static double[] Evolve(double[] state, double duration, Parameters parameters)
{
    var (ring, steps) = (new Ring(parameters), Math.Ceiling(duration / Ring.TimeStep));
    for (var step = 0; step < steps; step++)
        ring.Step(state, duration / steps);
    return state;
}

// The standard deviation of the speeds. It ripples as a jam passes from one driver to the next, so a steady jam would be no
// equilibrium. A smooth average over the next few laps of the jam takes the ripple out.
static double[] Restrict(double[] state, Parameters parameters)
{
    const int Steps = 400;
    var (ring, ahead, sum, weights) = (new Ring(parameters), state.ToArray(), 0.0, 0.0);
    for (var step = 1; step < Steps; step++)
    {
        ring.Step(ahead, Ring.TimeStep);
        var speeds = ahead[Ring.Cars..];
        var (mean, weight) = (speeds.Average(), Math.Pow(Math.Sin(Math.PI * step / Steps), 6));
        sum += weight * speeds.Average(speed => (speed - mean) * (speed - mean));
        weights += weight;
    }

    return [Math.Sqrt(sum / weights)];
}

// The rest speaks eqfree's worker protocol.

var json = new JsonSerializerOptions(JsonSerializerDefaults.Web) { NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals };
var replies = Console.Out;
Console.SetOut(Console.Error); // What the model prints cannot be taken for a reply.
while (Console.ReadLine() is { } line)
    replies.WriteLine(JsonSerializer.Serialize(Burst(JsonSerializer.Deserialize<Request>(line, json)!), json));

static object Burst(Request request)
{
    try
    {
        var (now, values) = (0.0, new List<double[]>());
        var state = Lift(request.X, request.Parameters, request.Lifting);
        foreach (var time in request.Times)
        {
            (state, now) = (Evolve(state, time - now, request.Parameters), time);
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

internal sealed record Request(double[] X, Parameters Parameters, double[] Times, string Lifting);

// A state is the headways, then the speeds.
internal sealed class Ring(Parameters parameters)
{
    public const int Cars = 10;
    public const double TimeStep = 0.2;

    // Each driver's z, in the order of the ring: evenly spaced from -1 to 1, and shuffled.
    private static readonly double[] Temper = [.. new[] { 3, -7, 9, -1, -5, 7, -9, 1, 5, -3 }.Select(z => z / 9.0)];

    private readonly double[] v0 = [.. Temper.Select(z => parameters["v0"] * (1 + parameters["spread"] * z))];
    private readonly double h = parameters["h"], tanhH = Math.Tanh(parameters["h"]), tau = parameters["tau"], length = parameters["length"];
    private readonly double[] k1 = new double[2 * Cars], k2 = new double[2 * Cars], k3 = new double[2 * Cars], k4 = new double[2 * Cars];

    // The one speed at which the headways that the drivers want fill the ring, by bisection.
    public (double[] Headways, double Speed) UniformFlow()
    {
        double[] Wanted(double speed) => [.. v0.Select(own => h + Math.Atanh(speed / own - tanhH))];
        var (low, high) = (0.0, v0.Min() * (1 + tanhH));
        while (high - low > 1e-14 * high)
        {
            var middle = (low + high) / 2;
            (low, high) = Wanted(middle).Sum() < length ? (middle, high) : (low, middle);
        }

        return (Wanted(low), low);
    }

    // The classical Runge-Kutta step.
    public void Step(double[] state, double dt)
    {
        Slope(state, 0, k4, k1);
        Slope(state, dt / 2, k1, k2);
        Slope(state, dt / 2, k2, k3);
        Slope(state, dt, k3, k4);
        for (var i = 0; i < state.Length; i++)
            state[i] += dt / 6 * (k1[i] + 2 * k2[i] + 2 * k3[i] + k4[i]);
    }

    // The right-hand side at state + dt * along.
    private void Slope(double[] state, double dt, double[] along, double[] slope)
    {
        double At(int i) => state[i] + dt * along[i];
        for (var n = 0; n < Cars; n++)
        {
            var speed = At(Cars + n);
            slope[n] = At(Cars + (n + 1) % Cars) - speed;
            slope[Cars + n] = (v0[n] * (Math.Tanh(At(n) - h) + tanhH) - speed) / tau;
        }
    }
}
