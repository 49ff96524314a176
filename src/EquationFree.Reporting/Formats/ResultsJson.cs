using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Unicode;
using EquationFree.Reporting.Origin;
using EquationFree.Verification.Claims;
using EquationFree.Verification.Running;

namespace EquationFree.Reporting.Formats;

/// <summary>Writes results.json, for scripts. Within a format, fields are only ever added.</summary>
internal static class ResultsJson
{
    private const int Format = 1;

    private static readonly JsonSerializerOptions Layout = new()
    {
        WriteIndented = true,
        NewLine = "\n",
        Encoder = JavaScriptEncoder.Create(UnicodeRanges.All),
    };

    public static string Write(StudyResult result, Provenance provenance, IEnumerable<string> files) => new JsonObject
    {
        ["format"] = Format,
        ["title"] = result.Study.Title,
        ["passed"] = result.Passed,
        ["failures"] = List(result.Failures, failure => failure),
        ["findings"] = List(result.Findings, finding => new JsonObject { ["headline"] = finding.Headline, ["text"] = finding.Text }),
        ["claims"] = List(result.Claims, claim => Of(claim, provenance)),
        ["quantities"] = Map(result.Quantities.Select(quantity => (quantity.Key, quantity.Value)),
            quantity => new JsonObject { ["value"] = Number(quantity.Value), ["error"] = Number(quantity.Error) }),
        ["provenance"] = Of(provenance, result),
        ["files"] = List(files, file => file),
    }.ToJsonString(Layout).WithDirectionsEscaped() + "\n";

    /// <summary>The files that a report lists as its own; none if the text is not one of our results.</summary>
    public static IEnumerable<string> Files(string json)
    {
        try
        {
            using var document = JsonDocument.Parse(json);
            return document.RootElement is { ValueKind: JsonValueKind.Object } root && root.TryGetProperty("quantities", out _)
                && root.TryGetProperty("files", out var files) && files.ValueKind == JsonValueKind.Array
                ? [.. files.EnumerateArray().Select(file => file.ToString())]
                : [];
        }
        catch (JsonException)
        {
            return [];
        }
    }

    private static JsonObject Of(ClaimResult result, Provenance provenance) => new()
    {
        ["id"] = result.Claim.Id,
        ["says"] = result.Claim.Says,
        ["kind"] = Wording.Of(result.Claim.Kind),
        ["withdrawn_in"] = result.Claim.WithdrawnIn,
        ["verdict"] = Wording.Of(result.Verdict),
        ["expected_verdict"] = Wording.Of(result.Claim.ExpectedVerdict),
        ["as_expected"] = result.IsAsExpected,
        ["source"] = result.Claim.Source,
        ["quantity"] = result.Claim.Quantity,
        ["value"] = Number(result.Measured.Value),
        ["error"] = Number(result.Measured.Error),
        ["lower"] = Number(result.Claim.Expectation.Lower),
        ["upper"] = Number(result.Claim.Expectation.Upper),
        ["tolerance_used"] = Number(result.Claim.Expectation.ShareUsed(result.Measured)),
        ["tolerance_reason"] = result.Claim.ToleranceReason,
        ["remark"] = result.Remark,
        ["caveats"] = List(result.Caveats, caveat => caveat),
        ["choices"] = List(result.Interpretations, each => new JsonObject
        {
            ["choice"] = each.Choice,
            ["value"] = Number(each.Measured.Value),
            ["error"] = Number(each.Measured.Error),
        }),
        ["figure"] = result.Claim.Figure,
        ["table"] = result.Claim.Table,
        ["rerun"] = provenance.Rerun(result.Claim.Id),
    };

    private static JsonObject Of(Provenance provenance, StudyResult result) => new()
    {
        ["version"] = Provenance.Version,
        ["commit"] = Revision.OfBuild.Commit,
        ["dirty"] = Revision.OfBuild.Dirty,
        ["command"] = provenance.CommandLine,
        ["only"] = result.Options.Only,
        ["jobs"] = result.Options.Jobs,
        ["started"] = Invariant($"{provenance.Started:s}Z"),
        ["study"] = provenance.Source is var (name, hash, revision)
            ? new JsonObject { ["file"] = name, ["sha256"] = hash, ["commit"] = revision.Commit, ["dirty"] = revision.Dirty }
            : null,
        ["runtime"] = Machine.Runtime,
        ["os"] = Machine.System,
        ["cpu"] = Machine.Cpu,
        ["cores"] = Environment.ProcessorCount,
        ["vector_bits"] = Machine.VectorBits,
        ["packages"] = Map(Machine.Packages(), version => version),
        ["settings"] = Map(Provenance.Settings(result), value => value),
    };

    private static JsonValue? Number(double? value) => value is { } number && double.IsFinite(number) ? JsonValue.Create(number) : null;

    private static JsonArray List<T>(IEnumerable<T> items, Func<T, JsonNode?> node) => [.. items.Select(node)];

    private static JsonObject Map<T>(IEnumerable<(string Name, T Value)> items, Func<T, JsonNode?> node) =>
        new(items.Select(item => KeyValuePair.Create(item.Name, node(item.Value))));
}
