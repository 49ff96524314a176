using System.Diagnostics;

namespace EquationFree.Specs.Support;

/// <summary>Runs the real <c>eqfree</c> in a process of its own, in a folder, and not under CI unless a test says so.</summary>
internal sealed class Tool(string folder)
{
    public static string[] Command { get; } = ["dotnet", Path.Combine(AppContext.BaseDirectory, "eqfree.dll")];

    public Dictionary<string, string> Environment { get; } = new() { ["CI"] = "false" };

    public string Input { get; init; } = "";

    public Process Start(params string[] arguments)
    {
        // Tests that a shell runs in the background inherit an ignored SIGINT, and would pass that on.
        string[] command = OperatingSystem.IsLinux() ? ["env", "--default-signal=INT", .. Command] : Command;
        var start = new ProcessStartInfo(command[0], [.. command[1..], .. arguments])
        {
            WorkingDirectory = folder,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        foreach (var (name, value) in Environment)
            start.Environment[name] = value;
        return Process.Start(start);
    }

    public ToolRun Run(params string[] arguments)
    {
        using var process = Start(arguments);
        var (output, error) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        process.StandardInput.Write(Input);
        process.StandardInput.Close();
        if (!process.WaitForExit(TimeSpan.FromMinutes(5)))
        {
            process.Kill(entireProcessTree: true);
            Assert.Fail($"eqfree {string.Join(' ', arguments)} hangs.");
        }

        return new ToolRun(process.ExitCode, output.Result, error.Result);
    }
}

internal sealed record ToolRun(int Status, string Output, string Error);
