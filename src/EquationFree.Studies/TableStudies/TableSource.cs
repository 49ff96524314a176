using EquationFree.Bursts;
using EquationFree.Simulators.External;
using EquationFree.Studies.Sections;
using EquationFree.Studies.Toml;
using EquationFree.Verification;
using EquationFree.Verification.Tables;
using EquationFree.Verification.Tables.Reading;

namespace EquationFree.Studies.TableStudies;

/// <summary>Where a [[table]] comes from: a file, a command's output, or a file that a command writes.</summary>
internal sealed class TableSource
{
    private readonly string folder;
    private readonly string? file;
    private readonly string[]? command;
    private readonly TimeSpan? timeout;
    private readonly ReadOptions reading;

    public TableSource(Entry table, string folder)
    {
        this.folder = folder;
        file = table.Optional("file") is { } name ? Path.Combine(folder, name.Text) : null;
        (command, timeout) = (table.Optional("command")?.Command, table.Optional("timeout")?.Duration);
        reading = Reading(table);
        if (command is not null)
            SimulatorSection.RequireProgram(table["command"], folder);
        else if (file is null)
            throw table.Error("[[table]] needs the key 'file' or 'command'");
        else if (!File.Exists(file))
            throw table["file"].Error($"there is no file '{file}'");
        else
            table.Forbid("timeout", "needs a 'command'");
    }

    /// <exception cref="SimulatorException">The command failed.</exception>
    /// <exception cref="InputException">The text is no table.</exception>
    public Table Read(CancellationToken cancellation)
    {
        if (file is null)
        {
            using var output = new MemoryStream();
            OneShot.Run(command!, folder, (output, Limits.Bytes), timeout, cancellation);
            return TableFile.Read(output.ToArray(), $"The output of '{string.Join(' ', command!)}'", reading);
        }

        if (command is not null)
        {
            // What an earlier run left must not pass for this one's result.
            var before = File.GetLastWriteTimeUtc(file);
            OneShot.Run(command, folder, output: null, timeout, cancellation);
            if (!File.Exists(file) || File.GetLastWriteTimeUtc(file) == before)
                throw new SimulatorException($"The command '{string.Join(' ', command)}' did not write {file}.");
        }

        return TableFile.Read(file, reading);
    }

    private static ReadOptions Reading(Entry table)
    {
        var options = new ReadOptions
        {
            HeaderRow = table.Optional("header_row")?.Whole(0, int.MaxValue),
            Block = table.Optional("block")?.Text,
            AsText = table.Optional("text")?.Flag ?? false,
            Skip = table.Optional("skip") is not { } skip ? [] : skip.Value is string ? [skip.Text] : skip.Names(pattern => pattern.Text),
        };
        try
        {
            options.Check();
            return options;
        }
        catch (InputException fault)
        {
            throw table.Error(fault.Message, fault);
        }
    }
}
