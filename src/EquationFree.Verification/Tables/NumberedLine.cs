namespace EquationFree.Verification.Tables;

/// <summary>A record of a file, with the line, from 1, on which it begins.</summary>
/// <remarks>A class, since .NET ships its collections compiled for classes, and would compile them anew for a tuple at each start.</remarks>
internal sealed record NumberedLine(int Line, string Text);
