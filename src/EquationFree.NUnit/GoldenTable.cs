using System.Runtime.CompilerServices;
using EquationFree.Verification.Golden;
using EquationFree.Verification.Tables;
using NUnit.Framework;

namespace EquationFree.NUnit;

/// <summary>Holds tables to goldens in tests, with the files and the comparer of <c>eqfree</c>, through Verify's core.</summary>
public static class GoldenTable
{
    /// <summary>
    /// Fails the test unless the table matches NAME.verified.csv. A table that does not is left as NAME.received.csv, and Verify
    /// opens the diff tool, if there is one. Under CI it goes to the folder "received" in the test's work directory, as an attachment.
    /// </summary>
    /// <param name="name">The golden's name.</param>
    /// <param name="table">The table.</param>
    /// <param name="options">How it is compared.</param>
    /// <param name="folder">The folder of the goldens, from that of the test's source file.</param>
    /// <param name="sourceFile">Filled in by the compiler.</param>
    /// <param name="test">Filled in by the compiler.</param>
    public static void Verify(
        string name, Table table, CompareOptions? options = null, string folder = "golden",
        [CallerFilePath] string sourceFile = "", [CallerMemberName] string test = "")
    {
        if (!Path.IsPathRooted(folder) && !File.Exists(sourceFile))
        {
            throw new ArgumentException(
                $"The test's source is not at {sourceFile}, so the goldens' folder needs a full path.", nameof(folder));
        }

        folder = Path.Combine(Path.GetDirectoryName(sourceFile) ?? "", folder);
        var owner = File.Exists(sourceFile) ? $"{sourceFile}#{test}" : test;
        Verify(new GoldenFolder(folder, owner) { Output = TestContext.CurrentContext.WorkDirectory }, name, table, options);
    }

    internal static void Verify(GoldenFolder goldens, string name, Table table, CompareOptions? options)
    {
        // The verdict is reached first and alone: Verify knows no tolerances, and writes its files in CI too.
        var check = goldens.Check(name, table, options);
        if (!goldens.IsCi && !table.IsEmpty)
            Task.Run(() => PassToVerify(goldens, check, goldens.TextOf(table, options))).GetAwaiter().GetResult();
        if (goldens.IsCi && check.Received is { } received)
            TestContext.AddTestAttachment(received);
        if (check.State != GoldenState.Matched)
            Assert.Fail(check.ToString());
        else
            Numerically.Tell(check.Comparison!.Caveats);
    }

    /// <summary>Lets Verify open its diff tool on a mismatch, and close it when the table matches again.</summary>
    private static async Task PassToVerify(GoldenFolder goldens, GoldenCheck check, string text)
    {
        var settings = new VerifySettings();
        settings.DisableScrubbers();
        settings.DisableRequireUniquePrefix();
        var verdict = check.State == GoldenState.Matched ? CompareResult.Equal : CompareResult.NotEqual(check.Summary);
        settings.UseStringComparer((_, _, _) => Task.FromResult(verdict), "csv");
        try
        {
            using var verifier = new InnerVerifier(goldens.Location, check.Name, settings);
            await verifier.VerifyString(text, "csv").ConfigureAwait(false);
        }
        catch (Exception error) when (error.GetType().Name == "VerifyException")
        {
            // Its message would repeat both files in full. The test fails with the worst differences instead.
        }
    }
}
