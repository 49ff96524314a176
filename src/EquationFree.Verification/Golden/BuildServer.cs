namespace EquationFree.Verification.Golden;

/// <summary>Tells a run on a CI service from one on a developer's machine.</summary>
internal static class BuildServer
{
    /// <summary>Set by Azure Pipelines, TeamCity, Bamboo, AWS CodeBuild and older Jenkins, which do not set CI.</summary>
    private static readonly string[] OtherSigns = ["TF_BUILD", "TEAMCITY_VERSION", "bamboo_buildKey", "CODEBUILD_BUILD_ID", "JENKINS_HOME"];

    public static bool IsHere => IsIndicatedBy(Environment.GetEnvironmentVariable);

    /// <summary>CI may hold any word, such as the service's name. If it says no, that settles it.</summary>
    public static bool IsIndicatedBy(Func<string, string?> variable) => variable("CI") is { Length: > 0 } said
        ? !SaysNo(said)
        : OtherSigns.Any(sign => variable(sign) is { Length: > 0 } value && !SaysNo(value));

    private static bool SaysNo(string value) => value.Trim().ToUpperInvariant() is "FALSE" or "0" or "NO" or "OFF";
}
