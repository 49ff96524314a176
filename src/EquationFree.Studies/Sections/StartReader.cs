using EquationFree.Studies.Coarse;
using EquationFree.Studies.Toml;
using EquationFree.Verification;
using EquationFree.Verification.Tables;

namespace EquationFree.Studies.Sections;

/// <summary>Reads the key <c>start</c>: a value for each variable, or the name of a table with a column for each.</summary>
internal static class StartReader
{
    /// <param name="start">The key's value.</param>
    /// <param name="simulator">The simulator, whose domain it must lie in.</param>
    /// <param name="limits">Limits that it must lie within too.</param>
    public static double[] Read(
        Entry start, SimulatorSection simulator, IReadOnlyDictionary<string, (double Lower, double Upper)>? limits = null)
    {
        var variables = simulator.Variables;
        var table = start.Value is string ? Open(start, simulator.Folder) : null;
        if (table is null)
            start.WithKeys(variables.Names);

        IEnumerable<double> Values(Variable variable)
        {
            var values = table is null ? Given(start[variable.Name], variable) : FromColumn(start, table, variable, variables);
            foreach (var value in values)
            {
                if (simulator.Domain is { } domain)
                    PlanReader.Within(value, domain[variable.First], "the simulator's domain");
                if (limits?.ContainsKey(variable.Name) == true)
                    PlanReader.Within(value, limits[variable.Name], "its limits");
            }

            return values is [var flat] ? Enumerable.Repeat(flat.Number, variable.Size) : values.Select(value => value.Number);
        }

        return [.. variables.All.SelectMany(Values)];
    }

    // One number stands for a flat field.
    private static Entry[] Given(Entry value, Variable variable) => value.Value is not List<Entry> list || !variable.IsField ? [value]
        : list.Count == variable.Size ? [.. list]
        : throw value.Error(Invariant($"the field '{variable.Name}' has {variable.Size} values, and this list has {list.Count}"));

    private static Table Open(Entry start, string folder)
    {
        var path = Path.Combine(folder, start.Text);
        try
        {
            return File.Exists(path) ? Table.Read(path) : throw new InputException($"there is no file '{start.Text}'");
        }
        catch (InputException fault)
        {
            throw start.Error(fault.Message.TrimEnd('.'), fault);
        }
    }

    private static Entry[] FromColumn(Entry start, Table table, Variable variable, Variables variables)
    {
        var column = ColumnOf(start, table, variable, variables);
        var place = $"'{variable.Name}' in {start.Text}";
        if (!column.IsNumeric)
            throw start.Error($"{place} {column.WhyNotNumeric()}");

        // A column that is shorter than the others ends in blanks. A single number may also be repeated beside a field.
        var length = Enumerable.Range(1, column.Count).LastOrDefault(row => column.Text(row - 1).Length > 0);
        if (!variable.IsField && variables.HasFields && column.Numbers.Take(length).Distinct().Count() == 1)
            length = 1;
        if (length != variable.Size)
        {
            var wanted = variable.IsField ? Invariant($"the field has {variable.Size}") : "it is a single number, which needs 1";
            throw start.Error($"{place} has {Wording.Count(length, "value")}, and {wanted}");
        }

        Entry Cell(double value, int row) => start with { Name = Invariant($"row {row + 1} of {place}"), Value = value };
        return [.. column.Numbers.Take(length).Select(Cell)];
    }

    // A table with no header has just the variables, in their order. A single field may also fill it, row after row.
    private static Column ColumnOf(Entry start, Table table, Variable variable, Variables variables)
    {
        try
        {
            if (table.Find(variable.Name) is { } named)
                return named;
        }
        catch (InputException fault)
        {
            throw start.Error($"{start.Text}: {fault.Message.TrimEnd('.')}", fault);
        }

        if (!table.HasHeader && table.Columns.Count == variables.All.Count)
            return table.Columns[Array.IndexOf(variables.Names, variable.Name)];
        if (!table.HasHeader && variables.All.Count == 1 && table.Columns.All(column => column.IsNumeric))
        {
            var rows = Enumerable.Range(0, table.RowCount).Select(row => table.Columns.Select(column => column.Numbers[row]));
            return Column.Of(variable.Name, rows.SelectMany(row => row));
        }

        throw start.Error(table.HasHeader
            ? $"{start.Text} has no column '{variable.Name}'. Its columns are {table.Titles}"
            : Invariant($"{start.Text} has no header, and {table.Columns.Count} columns for {variables.All.Count} variables"));
    }
}
