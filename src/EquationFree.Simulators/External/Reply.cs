using System.Globalization;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using EquationFree.Bursts;

namespace EquationFree.Simulators.External;

/// <summary>A JSON object that a worker wrote on a line.</summary>
internal sealed partial class Reply
{
    private static readonly JsonReaderOptions AnyDepth = new() { MaxDepth = int.MaxValue };

    private readonly byte[] json;
    private readonly Dictionary<string, Range> fields = [];

    private Reply(byte[] line, byte[] json)
    {
        (Line, this.json) = (line, json);
        var reader = new Utf8JsonReader(json, AnyDepth);
        reader.Read();
        while (reader.Read() && reader.TokenType == JsonTokenType.PropertyName)
        {
            var name = Encoding.UTF8.GetString(reader.ValueSpan);
            reader.Read();
            var (start, isNull) = ((int)reader.TokenStartIndex, reader.TokenType == JsonTokenType.Null);
            reader.Skip();
            if (!isNull || name == "values")
                fields[name] = start..(int)reader.BytesConsumed;
        }

        // Throws if anything follows the object.
        reader.Read();
    }

    /// <summary>The line as the worker wrote it.</summary>
    public byte[] Line { get; }

    /// <summary>The reply on a line; null if the line is no JSON object, and so the worker's own logging.</summary>
    public static Reply? Read(byte[] line)
    {
        if (line.AsSpan().StartsWith(Encoding.UTF8.Preamble))
            line = line[Encoding.UTF8.Preamble.Length..];
        if (!line.AsSpan().TrimStart(" \t"u8).StartsWith("{"u8))
            return null;
        return TryRead(line, line) ?? TryRead(line, QuoteNonFinite(line));
    }

    /// <summary>Writes a result whose state, if it has one, is an array of numbers.</summary>
    public static void Write(Utf8JsonWriter json, BurstResult result)
    {
        json.WriteStartObject();
        if (result.Error is not null)
        {
            json.WriteString("error", result.Error);
        }
        else
        {
            json.WriteStartArray("values");
            foreach (var row in result.Values)
                Write(json, row);
            json.WriteEndArray();
            if (result.State is double[] state)
            {
                json.WritePropertyName("state");
                Write(json, state);
            }
        }

        json.WriteEndObject();
    }

    /// <summary>What the reply says of a burst. An error, or a value that is not finite, fails that burst.</summary>
    /// <exception cref="FormatException">The reply has the wrong shape.</exception>
    public BurstResult Answer(Burst burst)
    {
        if (fields.TryGetValue("error", out var error))
            return BurstResult.Failed(Text(error));
        if (!fields.TryGetValue("values", out var values))
            throw new FormatException("it has neither \"values\" nor \"error\"");
        if (Rows(values, burst.Times.Length, burst.X.Length) is not { } rows)
        {
            throw new FormatException(Invariant($"\"values\" must hold {burst.Times.Length} list(s), one for each time, ")
                + Invariant($"of {burst.X.Length} number(s), one for each variable"));
        }

        return rows.All(row => row.All(double.IsFinite))
            ? new BurstResult(rows, fields.TryGetValue("state", out var state) ? new OpaqueState(Line[state]) : null)
            : BurstResult.Failed("the simulator returned a value that is not finite");
    }

    private static Reply? TryRead(byte[] line, byte[] json)
    {
        try
        {
            return new Reply(line, json);
        }
        catch (JsonException)
        {
            return null;
        }
    }

    /// <summary>Makes JSON of bare words such as NaN by turning their first and last letters into quotes, which moves nothing.</summary>
    private static byte[] QuoteNonFinite(byte[] line)
    {
        var json = line.ToArray();
        foreach (var match in StringOrNonFinite().EnumerateMatches(Encoding.Latin1.GetString(line)))
            json[match.Index] = json[match.Index + match.Length - 1] = (byte)'"';
        return json;
    }

    private static void Write(Utf8JsonWriter json, double[] numbers)
    {
        json.WriteStartArray();
        foreach (var number in numbers)
        {
            if (double.IsFinite(number))
                json.WriteNumberValue(number);
            else
                json.WriteNullValue();
        }

        json.WriteEndArray();
    }

    [GeneratedRegex("""
        "(?>[^"\\]+|\\.)*"?|[+-]?(nan|inf(inity)?)
        """, RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture | RegexOptions.CultureInvariant)]
    private static partial Regex StringOrNonFinite();

    [GeneratedRegex("""^"?[+-]?(nan|inf(inity)?)"?$|^null$""", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex NonFinite();

    private string Text(Range field)
    {
        var reader = new Utf8JsonReader(Line.AsSpan(field));
        try
        {
            reader.Read();
            return reader.GetString()!;
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            return Encoding.UTF8.GetString(Line.AsSpan(field));
        }
    }

    private double[][]? Rows(Range field, int times, int variables)
    {
        var reader = new Utf8JsonReader(json.AsSpan(field));
        if (!Next(ref reader, JsonTokenType.StartArray))
            return null;
        var rows = new double[times][];
        for (var i = 0; i < times; i++)
        {
            rows[i] = new double[variables];
            if (!Next(ref reader, JsonTokenType.StartArray))
                return null;
            for (var j = 0; j < variables; j++)
            {
                reader.Read();
                var token = Line.AsSpan(field)[(int)reader.TokenStartIndex..(int)reader.BytesConsumed];
                if (reader.TokenType != JsonTokenType.Number && !NonFinite().IsMatch(Encoding.UTF8.GetString(token)))
                    return null;
                rows[i][j] = reader.TokenType == JsonTokenType.Number ? double.Parse(token, CultureInfo.InvariantCulture) : double.NaN;
            }

            if (!Next(ref reader, JsonTokenType.EndArray))
                return null;
        }

        return Next(ref reader, JsonTokenType.EndArray) ? rows : null;

        static bool Next(ref Utf8JsonReader reader, JsonTokenType type) => reader.Read() && reader.TokenType == type;
    }
}
