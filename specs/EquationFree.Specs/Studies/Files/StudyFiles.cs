using EquationFree.Studies.Files;
using EquationFree.Verification.Running;

namespace EquationFree.Specs.Studies.Files;

/// <summary>Runs study files in this process.</summary>
internal static class StudyFiles
{
    public static string Case(string name) => Repository.PathOf($"specs/EquationFree.Specs/Studies/Files/Cases/{name}");

    public static StudyResult Run(string path, StudyFileOptions options = null)
    {
        using var file = StudyFile.Load(path, options ?? new StudyFileOptions { Workers = 1 });
        return file.Study.Run();
    }

    /// <summary>What failed, for the message of an assertion.</summary>
    public static string Complaints(this StudyResult result) => string.Join('\n', result.Claims
        .Where(claim => !claim.IsAsExpected)
        .Select(claim => $"{claim.Claim.Id}: {claim.Measured} {claim.Remark}")
        .Concat(result.Failures));
}
