using System.Buffers;
using System.Text;
using System.Text.Json;
using EquationFree.Bursts;

namespace EquationFree.Simulators.External;

/// <summary>A burst as a line of the worker protocol.</summary>
internal static class Request
{
    /// <summary>Whether all the burst's numbers are finite, as JSON requires.</summary>
    public static bool CanCarry(Burst burst) => burst.X.Concat(burst.Times).Concat(burst.Parameters.Values).All(double.IsFinite);

    /// <summary>The line, with its line feed. Equal bursts give equal bytes.</summary>
    public static byte[] Write(Burst burst) => Write(burst, (burst.Reference as OpaqueState)?.Json ?? [.. "null"u8]);

    /// <summary>The line for a person, without the bulk of its reference.</summary>
    public static string Describe(Burst burst) =>
        Encoding.UTF8.GetString(Write(burst, burst.Reference is null ? "null"u8 : "..."u8)).TrimEnd();

    /// <summary>Reads a request to a simulator whose states are arrays of numbers. Only x and times are required.</summary>
    /// <exception cref="FormatException">The line is no such request.</exception>
    public static Burst Read(ReadOnlyMemory<byte> line)
    {
        var field = "";
        try
        {
            using var document = JsonDocument.Parse(line);
            var request = document.RootElement.ValueKind == JsonValueKind.Object ? document.RootElement : throw new JsonException();
            JsonElement? Optional(string name) =>
                request.TryGetProperty(field = name, out var value) && value.ValueKind != JsonValueKind.Null ? value : null;
            JsonElement Required(string name) => Optional(name) ?? throw new FormatException($"the request has no \"{name}\"");

            return new Burst(Numbers(Required("x")), Numbers(Required("times")))
            {
                Parameters = Optional("parameters")?.EnumerateObject()
                    .ToDictionary(named => named.Name, named => named.Value.GetDouble()) ?? [],
                Lifting = Optional("lifting")?.GetString() ?? Burst.DefaultLifting,
                Seed = Optional("seed") is not { } seed ? 0
                    : seed.TryGetInt32(out var value) ? value : throw new InvalidOperationException(),
                Reference = Optional("reference") is { } reference ? Numbers(reference) : null,
            };
        }
        catch (JsonException error)
        {
            throw new FormatException("the request is not a JSON object", error);
        }
        catch (Exception error) when (error is InvalidOperationException or ArgumentException)
        {
            throw new FormatException($"the request's \"{field}\" has the wrong form", error);
        }
    }

    private static double[] Numbers(JsonElement array) => [.. array.EnumerateArray().Select(number => number.GetDouble())];

    private static byte[] Write(Burst burst, ReadOnlySpan<byte> reference)
    {
        var line = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(line))
        {
            json.WriteStartObject();
            json.WriteStartArray("x");
            // 1.0, not 1: from the latter NumPy would make an array of integers, which truncates whatever is stored in it.
            foreach (var x in burst.X)
                json.WriteRawValue(double.IsInteger(x) && Math.Abs(x) < 1e15 ? Invariant($"{x:F1}") : Invariant($"{x:R}"));
            json.WriteEndArray();
            json.WriteStartObject("parameters");
            foreach (var (name, value) in burst.Parameters.OrderBy(parameter => parameter.Key, StringComparer.Ordinal))
                json.WriteNumber(name, value);
            json.WriteEndObject();
            json.WriteStartArray("times");
            foreach (var time in burst.Times)
                json.WriteNumberValue(time);
            json.WriteEndArray();
            json.WriteString("lifting", burst.Lifting);
            json.WriteNumber("seed", burst.Seed);
            json.WritePropertyName("reference");
            json.WriteRawValue(reference, skipInputValidation: true);
            json.WriteEndObject();
        }

        return [.. line.WrittenSpan, (byte)'\n'];
    }
}

/// <summary>A worker's state as the very bytes that it wrote, so that it comes back exactly.</summary>
internal sealed record OpaqueState(byte[] Json);
