using System.Text.Json;
using System.Text.RegularExpressions;

namespace EquationFree.Verification.Tables.Arrays;

/// <summary>
/// Reads JSON as arrays named by their paths, such as "mesh.h" or "runs[2].u". Nested lists of one shape make one array, and a list of
/// objects with the same keys makes an array for each key.
/// </summary>
internal sealed partial class JsonFile(ArraySet arrays)
{
    // Python writes NaN and Infinity bare, which JSON does not allow. They are parsed as strings that start with this character.
    private const char NotFinite = '\uE000';

    private static readonly JsonDocumentOptions Lenient =
        new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip, MaxDepth = Limits.Depth };

    /// <summary>The arrays; null if the text is not JSON and its file's name does not say that it is.</summary>
    public static Origin? TryRead(Func<TextReader> open, string source, string name)
    {
        var isNamedSo = Path.GetExtension(name).ToUpperInvariant() is ".JSON" or ".JSONL" or ".NDJSON";
        if (!isNamedSo && !StartsLikeJson(open))
            return null;
        using var reader = open();
        var comments = new Asides();
        var text = WithNotFiniteAsStrings(reader.ReadToEnd().TrimStart('\uFEFF'), comments);

        // One object to a line is a list of them.
        if (ObjectLines().IsMatch(text))
            text = $"[{LineBetweenObjects().Replace(text, "$0,")}]";
        var arrays = new ArraySet(source);
        try
        {
            using var document = JsonDocument.Parse(text, Lenient);
            if (document.RootElement.ValueKind != JsonValueKind.Object || Keys(document.RootElement).Any())
                new JsonFile(arrays).Add("", [document.RootElement], shape: []);
            return arrays.ToOrigin() with { Asides = comments };
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            var place = error is JsonException { LineNumber: { } line } ? Invariant($", line {line + 1}") : "";
            var cause = error.Message.Split(" LineNumber")[0];
            return isNamedSo ? throw new InputException($"{source}{place}: this is not JSON: {cause}", error) : null;
        }
    }

    /// <summary>The text as the parser can take it. The comments, which that passes over, are set aside on the way.</summary>
    private static string WithNotFiniteAsStrings(string text, Asides comments)
    {
        var (line, counted) = (1, 0);
        return StringCommentOrNotFinite().Replace(text, token =>
        {
            if (token.ValueSpan[0] != '/')
                return token.ValueSpan[0] == '"' ? token.Value : $"\"{NotFinite}{token.Value}\"";
            (line, counted) = (line + text.AsSpan(counted..token.Index).Count('\n'), token.Index);
            comments.Add(line, token.ValueSpan);
            return token.Value;
        });
    }

    private static bool StartsLikeJson(Func<TextReader> open)
    {
        using var reader = open();
        var start = new char[256];
        return JsonStart().IsMatch(start.AsSpan(0, reader.ReadBlock(start)));
    }

    private static bool IsPlain(JsonElement value) => value.ValueKind is not (JsonValueKind.Array or JsonValueKind.Object);

    private static IEnumerable<string> Keys(JsonElement value) => value.EnumerateObject().Select(member => member.Name);

    private static void AddCell(ColumnBuilder cells, JsonElement value)
    {
        switch (value.ValueKind)
        {
            case JsonValueKind.Null:
                cells.AddText("");
                break;
            case JsonValueKind.String when value.GetString() is [NotFinite, .. var name]:
                cells.AddCell(name);
                break;
            case JsonValueKind.String:
                var text = value.GetString()!;
                cells.AddString(text is "true" or "false" or "{}" ? $"\"{text}\"" : text);
                break;
            default:
                cells.AddCell(value.ValueKind == JsonValueKind.Object ? "{}" : value.GetRawText());
                break;
        }
    }

    [GeneratedRegex(@"^[\s\uFEFF]*(\{\s*""|\[\s*[\[{])")]
    private static partial Regex JsonStart();

    [GeneratedRegex(@"""(?>[^""\\\n]+|\\.)*""|//.*|/\*(?s:.*?)(\*/|\z)|-?\b(NaN|Infinity)\b")]
    private static partial Regex StringCommentOrNotFinite();

    [GeneratedRegex(@"\A\s*\{.*\}\s*\n\{")]
    private static partial Regex ObjectLines();

    [GeneratedRegex(@"\}(?=[ \t\r]*\n\s*\{)")]
    private static partial Regex LineBetweenObjects();

    /// <summary>Adds what stands at one path: a value for each cell of the shape.</summary>
    private void Add(string path, List<JsonElement> values, int[] shape)
    {
        var first = values.FirstOrDefault();
        if (values.TrueForAll(value => IsPlain(value) || (value.ValueKind == JsonValueKind.Object && !Keys(value).Any())))
        {
            var (name, cells) = (path == "" ? ArrayTable.Nameless : path, new ColumnBuilder());
            arrays.Claim(name, values.Count, byteCount: 0);
            values.ForEach(value => AddCell(cells, value));
            arrays.Add(cells.ToArray(name, shape));
        }
        else if (values.TrueForAll(value => value.ValueKind == JsonValueKind.Array && value.GetArrayLength() == first.GetArrayLength()))
        {
            if ((double)values.Count * first.GetArrayLength() > Limits.Cells)
                arrays.Claim(path, double.PositiveInfinity, byteCount: 0);
            Add(path, [.. values.SelectMany(value => value.EnumerateArray())], [.. shape, first.GetArrayLength()]);
        }
        else if (values.TrueForAll(value => value.ValueKind == JsonValueKind.Object) && Members(values) is { } members)
        {
            foreach (var (key, column) in members)
                Add(path == "" ? key : $"{path}.{key}", column, shape);
        }
        else
        {
            foreach (var (index, value) in values.Index())
                Add($"{path}{ArrayTable.Index(shape, index)}", [value], shape: []);
        }
    }

    /// <summary>The values under each key; null unless the objects have the same keys.</summary>
    private List<(string Key, List<JsonElement> Values)>? Members(List<JsonElement> objects)
    {
        var members = new OrderedDictionary<string, List<JsonElement>>();
        foreach (var (index, value) in objects.Index())
        {
            foreach (var member in value.EnumerateObject())
            {
                members.TryAdd(member.Name, []);
                if (members[member.Name].Count > index)
                    throw arrays.Refusal(member.Name, "an object has this key twice");
                members[member.Name].Add(member.Value);
            }

            if (members.Values.Any(column => column.Count != index + 1))
                return null;
        }

        return [.. members.Select(member => (member.Key, member.Value))];
    }
}
