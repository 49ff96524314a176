namespace EquationFree.Verification.Tables.Arrays;

/// <summary>How a reader says that a file contradicts its format. <see cref="ArrayFile"/> adds the file's name and the array's.</summary>
internal static class Damage
{
    public static InvalidDataException Of(string fault) => new($"the file is damaged: {fault}");

    /// <exception cref="InvalidDataException">What the format requires does not hold.</exception>
    public static void Unless(bool holds, string fault)
    {
        if (!holds)
            throw Of(fault);
    }
}
