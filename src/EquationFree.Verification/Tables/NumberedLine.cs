namespace EquationFree.Verification.Tables;

/// <summary>A record of a file, with the line, from 1, on which it begins.</summary>
/// <remarks>
/// .NET ships its collections and LINQ compiled for classes. For tuples and numbers it compiles them at each start, which on small files
/// takes longer than the comparison. So this is a class, and the code that every file passes through prefers loops.
/// </remarks>
internal sealed record NumberedLine(int Line, string Text);
