using EquationFree.Verification;
using Tomlyn;
using Tomlyn.Parsing;
using Tomlyn.Syntax;

namespace EquationFree.Studies.Toml;

/// <summary>Turns TOML into entries that remember their lines, which Tomlyn's own model forgets.</summary>
internal sealed class TomlTree(string file)
{
    /// <summary>How deeply tables and lists may nest.</summary>
    public const int MaxDepth = 16;

    /// <exception cref="InputException">The text is not TOML.</exception>
    public Entry Parse(string text)
    {
        var document = Syntax(text);
        var root = new Entry(file, 1, "the study", new OrderedDictionary<string, Entry>());
        Fill(root, document.KeyValues);
        foreach (var table in document.Tables)
        {
            var (parent, key) = Descend(root, table.Name!);
            if (table is TableArraySyntax)
            {
                var list = (List<Entry>)Child(parent, key, table, new List<Entry>()).Value;
                list.Add(At(table, $"[[{key}]]", new OrderedDictionary<string, Entry>()));
                Fill(list[^1], table.Items);
            }
            else
            {
                Fill(Child(parent, key, table, new OrderedDictionary<string, Entry>()), table.Items);
            }
        }

        return root;
    }

    private static string Text(BareKeyOrStringValueSyntax? key) =>
        (key as BareKeySyntax)?.Key?.Text ?? (key as StringValueSyntax)?.Value ?? "";

    private DocumentSyntax Syntax(string text)
    {
        try
        {
            var document = SyntaxParser.Parse(text, new TomlSerializerOptions { MaxDepth = MaxDepth }, file, validate: true);
            return document.Diagnostics.FirstOrDefault(message => message.Kind == DiagnosticMessageKind.Error) is { } first
                ? throw NotToml(first.Span.Start.Line + 1, first.Message)
                : document;
        }
        catch (TomlException error)
        {
            throw NotToml(error.Line ?? 1, error.Message);
        }
    }

    private InputException NotToml(int line, string cause) =>
        new(Invariant($"{file}, line {line}: this is not valid TOML: {cause.ReplaceLineEndings(" ").Trim()}"));

    private Entry At(SyntaxNode node, string name, object value) => new(file, node.Span.Start.Line + 1, name, value);

    private Entry Child(Entry parent, string key, SyntaxNode node, object empty)
    {
        var members = parent.Value as OrderedDictionary<string, Entry> ?? throw At(node, key, empty).Error($"{parent.Name} is not a table");
        members.TryAdd(key, At(node, node is TableSyntax ? $"[{key}]" : $"'{key}'", empty));
        return members[key].Value.GetType() == empty.GetType()
            ? members[key]
            : throw At(node, key, empty).Error($"'{key}' is defined twice");
    }

    /// <summary>The table that holds a dotted key's last part, and that part.</summary>
    private (Entry Parent, string Key) Descend(Entry table, KeySyntax key)
    {
        string[] parts = [Text(key.Key), .. key.DotKeys.Select(part => Text(part.Key))];
        foreach (var part in parts[..^1])
        {
            table = (table.Value as OrderedDictionary<string, Entry>)?.GetValueOrDefault(part)?.Value is List<Entry> and [.., var last]
                ? last
                : Child(table, part, key, new OrderedDictionary<string, Entry>());
        }

        return (table, parts[^1]);
    }

    private Entry Fill(Entry table, IEnumerable<KeyValueSyntax> pairs)
    {
        foreach (var pair in pairs)
        {
            var (parent, key) = Descend(table, pair.Key!);
            var entry = Convert($"'{key}'", pair.Value!);
            if (parent.Value is not OrderedDictionary<string, Entry> members || !members.TryAdd(key, entry))
                throw entry.Error($"'{key}' is defined twice");
        }

        return table;
    }

    private Entry Convert(string name, ValueSyntax value) => value switch
    {
        StringValueSyntax text => At(value, name, text.Value ?? ""),
        IntegerValueSyntax { Value: < 0, Token.Text: [not '-', ..] } =>
            throw At(value, name, value).Error($"{name} is too large for a whole number"),
        IntegerValueSyntax number => At(value, name, (double)number.Value),
        FloatValueSyntax number => At(value, name, number.Value),
        BooleanValueSyntax flag => At(value, name, flag.Value),
        ArraySyntax list => At(value, name, list.Items.Select(item => Convert($"an item of {name}", item.Value!)).ToList()),
        InlineTableSyntax table =>
            Fill(At(value, name, new OrderedDictionary<string, Entry>()), table.Items.Select(item => item.KeyValue!)),
        _ => At(value, name, value),
    };
}
