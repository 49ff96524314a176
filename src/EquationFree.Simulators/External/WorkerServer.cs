using System.Buffers;
using System.Text.Encodings.Web;
using System.Text.Json;
using EquationFree.Bursts;

namespace EquationFree.Simulators.External;

/// <summary>The worker's side of the protocol, for a simulator in this process whose states are arrays of numbers.</summary>
internal static class WorkerServer
{
    /// <summary>Answers each line of the input until it closes. A bad request gets an error as its reply.</summary>
    /// <exception cref="InvalidDataException">A line is longer than the limit.</exception>
    public static void Serve(Simulator simulator, Stream input, Stream output)
    {
        var (requests, reply) = (new LineReader(input), new ArrayBufferWriter<byte>());
        using var json = new Utf8JsonWriter(reply, new JsonWriterOptions { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping });
        while (requests.Read() is { } line)
            Answer(line);
        Answer(requests.Rest);

        void Answer(byte[] line)
        {
            if (line.AsSpan().Trim(" \t"u8).IsEmpty)
                return;
            reply.ResetWrittenCount();
            json.Reset();
            Reply.Write(json, Run(simulator, line));
            json.Flush();
            reply.Write("\n"u8);
            output.Write(reply.WrittenSpan);
            output.Flush();
        }
    }

    private static BurstResult Run(Simulator simulator, byte[] request)
    {
        try
        {
            return simulator.Run(Request.Read(request));
        }
        catch (Exception error) when (error is FormatException or ArgumentException or SimulatorException)
        {
            return BurstResult.Failed(error.Message);
        }
    }
}
