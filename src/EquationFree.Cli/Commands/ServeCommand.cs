using System.CommandLine;
using System.Globalization;
using EquationFree.Simulators.External;
using EquationFree.Simulators.Traffic;
using EquationFree.Verification;

namespace EquationFree.Cli.Commands;

/// <summary><c>eqfree serve</c>.</summary>
internal static class ServeCommand
{
    public static Command Create()
    {
        var tolerance = new Option<string>("--tolerance")
        {
            Description = Invariant($"The integrator's tolerance for one step; by default {new TrafficSimulator().Tolerance:g}."),
            HelpName = "TOL",
        };
        var traffic = new Command("traffic", "The optimal velocity model on a ring road.") { tolerance };
        traffic.SetAction(arguments => Serve(Traffic(arguments.GetValue(tolerance))));
        return new Command("serve", "Run a built-in model as a worker, on standard input and output.") { traffic };
    }

    private static TrafficSimulator Traffic(string? tolerance)
    {
        try
        {
            return tolerance is null
                ? new()
                : new() { Tolerance = double.Parse(tolerance, NumberStyles.Float, CultureInfo.InvariantCulture) };
        }
        catch (Exception error) when (error is FormatException or ArgumentOutOfRangeException)
        {
            throw new InputException($"--tolerance takes a number from 1e-16 to 0.1, not '{tolerance}'.", error);
        }
    }

    private static void Serve(TrafficSimulator simulator)
    {
        using Stream input = Console.OpenStandardInput(), output = Console.OpenStandardOutput();
        try
        {
            WorkerServer.Serve(simulator, input, output);
        }
        catch (InvalidDataException error)
        {
            throw new InputException($"Standard input: {error.Message}.", error);
        }
    }
}
