using System.Text;
using EquationFree.Verification.Tables.Reading;

// The namespace is part of the released API. These members lie beside the readers that they call.
namespace EquationFree.Verification.Tables;

public sealed partial class Table
{
    /// <summary>
    /// Reads a text table, and works out its encoding, its separator, its decimal mark and its header. Also reads the arrays of a NumPy,
    /// HDF5, NetCDF, VTK or JSON file, whose vectors of one length are then the columns. Any of these may be compressed by gzip.
    /// </summary>
    /// <param name="path">The file.</param>
    /// <param name="headerRow">The line of the column names, from 1, or 0 for none; needed only where that is ambiguous.</param>
    /// <exception cref="InputException">The file cannot be read, is no table, is ambiguous, or is too large.</exception>
    public static Table Read(string path, int? headerRow = null) => TableFile.Read(path, new ReadOptions { HeaderRow = headerRow });

    /// <summary>Reads, from a log, the table whose header starts with a word. Where that header recurs, the rows are joined.</summary>
    /// <exception cref="InputException">The file cannot be read, or holds no such table, or several with different headers.</exception>
    public static Table ReadBlock(string path, string word) => TableFile.Read(path, new ReadOptions { Block = word });

    /// <summary>Reads a table as <see cref="Read"/> or <see cref="ReadBlock"/> does, without some lines, such as timings.</summary>
    /// <param name="path">The file.</param>
    /// <param name="skip">Regular expressions. A line in which one is found is left out.</param>
    /// <param name="block">The word with which the table's header starts, if the file is a log.</param>
    /// <exception cref="InputException">The file cannot be read or holds no such table, or an expression is wrong.</exception>
    public static Table ReadWithout(string path, IReadOnlyList<string> skip, string? block = null) =>
        TableFile.Read(path, new ReadOptions { Skip = skip, Block = block });

    /// <summary>Reads any text, to be compared with another: its numbers within tolerance, and its words exactly.</summary>
    /// <param name="path">The file.</param>
    /// <param name="skip">Regular expressions. A line in which one is found is left out.</param>
    /// <exception cref="InputException">The file cannot be read or is too large, or an expression is wrong.</exception>
    public static Table ReadText(string path, params IReadOnlyList<string> skip) =>
        TableFile.Read(path, new ReadOptions { AsText = true, Skip = skip });

    /// <summary>Reads a table from text, as <see cref="Read"/> does from a file.</summary>
    /// <param name="text">The text.</param>
    /// <param name="source">What messages call it.</param>
    /// <param name="headerRow">The line of the column names, from 1, or 0 for none; needed only where that is ambiguous.</param>
    /// <exception cref="InputException">The text is no table, is ambiguous, or is too large.</exception>
    public static Table Parse(string text, string source = "table", int? headerRow = null) =>
        Parse(Encoding.UTF8.GetBytes(text), source, headerRow);

    /// <summary>Reads a table from bytes in any encoding.</summary>
    internal static Table Parse(byte[] bytes, string source, int? headerRow = null) =>
        TableFile.Read(bytes, source, new ReadOptions { HeaderRow = headerRow });
}
