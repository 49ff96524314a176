using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using System.Text;
using System.Text.Json.Nodes;

namespace EquationFree.Reporting.Origin;

/// <summary>The hardware and software that this process runs on, without anything that names the machine or its user.</summary>
internal static class Machine
{
    public static string Runtime => RuntimeInformation.FrameworkDescription;

    public static string System => $"{RuntimeInformation.OSDescription}, {RuntimeInformation.ProcessArchitecture}";

    public static string Cpu { get; } = BrandString() ?? RuntimeInformation.ProcessArchitecture.ToString();

    public static int VectorBits => Vector512.IsHardwareAccelerated ? 512
        : Vector256.IsHardwareAccelerated ? 256
        : Vector128.IsHardwareAccelerated ? 128
        : 64;

    /// <summary>The packages that the application was built with, from the list that the host loaded.</summary>
    public static IReadOnlyList<(string Name, string Version)> Packages()
    {
        var list = (AppContext.GetData("APP_CONTEXT_DEPS_FILES") as string)?.Split(';')[0];
        if (!File.Exists(list) || JsonNode.Parse(File.ReadAllText(list))?["libraries"] is not JsonObject libraries)
            return [];
        return [.. libraries.Where(library => (string?)library.Value?["type"] == "package" && !library.Key.Contains(".NativeAssets."))
            .Select(library => library.Key.Split('/'))
            .Select(parts => (parts[0], parts[1]))];
    }

    // CPUID leaves 0x80000002 to 0x80000004 spell out the processor's name.
    private static string? BrandString()
    {
        if (!X86Base.IsSupported)
            return null;
        var registers = Enumerable.Range(unchecked((int)0x80000002), 3).Select(leaf => X86Base.CpuId(leaf, 0))
            .SelectMany(leaf => new[] { leaf.Eax, leaf.Ebx, leaf.Ecx, leaf.Edx });
        return Encoding.ASCII.GetString([.. registers.SelectMany(BitConverter.GetBytes)]).Trim('\0', ' ');
    }
}
