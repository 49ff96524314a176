using System.Runtime.CompilerServices;

namespace EquationFree.Verification.Tables.Arrays.NetCdf;

/// <summary>
/// A variable as either kind of NetCDF file stores it, and what it means by the attribute conventions of the NetCDF User's Guide.
/// </summary>
/// <param name="Stored">Its cells.</param>
/// <param name="Dimensions">The names of its axes.</param>
/// <param name="Attributes">Its attributes, by their own names.</param>
internal sealed record Variable(Column Stored, IReadOnlyList<string> Dimensions, OrderedDictionary<string, Column> Attributes)
{
    private const string FillValue = "_FillValue", MissingValue = "missing_value", Scale = "scale_factor", Offset = "add_offset";
    private const string ValidMin = "valid_min", ValidMax = "valid_max", ValidRange = "valid_range", Unsigned = "_Unsigned";

    /// <summary>What the library writes where a real variable has no value and names no fill value of its own.</summary>
    private const double DefaultRealFill = 9.9692099683868690e+36;

    private bool IsPacked => Numbers(Scale).Length + Numbers(Offset).Length > 0;

    /// <summary>What a negative integer lacks if it stands for an unsigned one, for which the classic format has no type.</summary>
    private double Wrap => Stored.StoredAs is { Kind: CellKind.Signed, Size: < sizeof(long) } type
        && Attributes.GetValueOrDefault(Unsigned) is { Count: 1 } flag && flag.Text(0).Equals("true", StringComparison.OrdinalIgnoreCase)
        ? 1L << (8 * type.Size)
        : 0;

    /// <summary>An attribute in the one form that both kinds of file share: a single value has no axis, and no text is "".</summary>
    public static Column Attribute(Column stored) => stored switch
    {
        { Count: 1 } => stored.As(stored.Name, shape: []),
        { Count: 0 } => ArrayTable.OneText(stored.Name, ""),
        _ => stored,
    };

    /// <summary>The values that the cells stand for, with a blank for each that is missing, and the attributes that say more.</summary>
    /// <param name="bookkeeping">Takes the names of the attributes that only say how the values are stored.</param>
    /// <param name="shape">The whole shape, if rows at the end were never written.</param>
    public IEnumerable<Column> Interpret(ICollection<string> bookkeeping, int[]? shape = null)
    {
        yield return Stored.StoredAs is null ? Stored : Values(shape ?? Stored.Shape!);
        if (Dimensions.Count > 0)
            yield return ArrayTable.OneText(Stored.Name + ArrayTable.Dimensions, $"({string.Join(", ", Dimensions)})");
        foreach (var (name, attribute) in Attributes)
        {
            var isApplied = name is FillValue or MissingValue or Scale or Offset
                || (name is ValidMin or ValidMax or ValidRange && IsPacked);
            if (Stored.StoredAs is not null && (name == Unsigned || (isApplied && attribute.IsNumeric)))
                bookkeeping.Add(attribute.Name);
            else
                yield return Attribute(attribute);
        }
    }

    /// <summary>Tells the stored numbers that stand for no value.</summary>
    public Predicate<double> MissingTest()
    {
        double[] fills = [.. Attributes.ContainsKey(FillValue) ? InOwnType(FillValue) : DefaultFill(), .. InOwnType(MissingValue)];
        var (least, greatest) = InOwnType(ValidRange) is [var from, var to]
            ? (from, to)
            : (InOwnType(ValidMin) is [var min] ? min : double.NaN, InOwnType(ValidMax) is [var max] ? max : double.NaN);
        return [MethodImpl(MethodImplOptions.AggressiveOptimization)] (value) =>
        {
            // Equals, unlike ==, holds between two NaNs.
            foreach (var fill in fills)
            {
                if (value.Equals(fill))
                    return true;
            }

            return value < least || value > greatest;
        };
    }

    private static double Unwrapped(double stored, double wrap) => stored < 0 ? stored + wrap : stored;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Column Values(int[] shape)
    {
        var (isMissing, hugeFills, isPacked, wrap) = (MissingTest(), HugeFills(), IsPacked, Wrap);
        var (scale, offset) = (Numbers(Scale) is [var factor, ..] ? factor : 1, Numbers(Offset) is [var term, ..] ? term : 0);
        var stored = Stored.Values.AsSpan();

        // The stored numbers are not needed again, so the values take their place if they fit.
        var count = (int)ArrayTable.SizeOf(shape);
        var values = count == Stored.Values.Array!.Length ? Stored.Values.Array : new double[count];
        string?[]? texts = null;
        for (var index = 0; index < values.Length; index++)
        {
            var value = index < stored.Length ? Unwrapped(stored[index], wrap) : double.NaN;
            var digits = index < stored.Length ? Stored.Literal(index) : null;
            var isBlank = index >= stored.Length || (digits is null ? isMissing(value) : hugeFills.Contains(digits));
            var text = isBlank ? "" : isPacked ? null : digits;
            values[index] = isBlank ? double.NaN : isPacked ? value * scale + offset : value;
            if (text is null)
                continue;
            texts ??= new string?[values.Length];
            texts[index] = text;
        }

        return new Column(Stored.Name, values, texts, isNumeric: true).As(Stored.Name, shape);
    }

    /// <summary>The fill values as digits, by which the integers are told that a double would round.</summary>
    private List<string?> HugeFills()
    {
        var standard = Stored.StoredAs?.Kind == CellKind.Signed ? "-9223372036854775806" : "18446744073709551614";
        List<string?> digits = Attributes.ContainsKey(FillValue) ? [] : [standard];
        foreach (var (name, attribute) in Attributes)
        {
            for (var index = 0; name is FillValue or MissingValue && index < attribute.Count; index++)
                digits.Add(attribute.Literal(index));
        }

        return digits;
    }

    private double[] Numbers(string attribute) =>
        Attributes.GetValueOrDefault(attribute) is { IsNumeric: true } numbers ? numbers.Values.ToArray() : [];

    /// <summary>An attribute as the variable would hold it. Writers often give a double, such as 1e20, to a variable of floats.</summary>
    private double[] InOwnType(string attribute)
    {
        var numbers = Numbers(attribute);
        var isSingle = Stored.StoredAs is { Kind: CellKind.Real, Size: sizeof(float) };
        for (var index = 0; index < numbers.Length; index++)
            numbers[index] = isSingle ? (float)numbers[index] : Unwrapped(numbers[index], Wrap);
        return numbers;
    }

    /// <summary>For an integer it is at the end of the type's range. A byte has too few values to spare one.</summary>
    private double[] DefaultFill() => Stored.StoredAs switch
    {
        { Kind: CellKind.Real } => [DefaultRealFill],
        { Size: 1 } or null => [],
        { Kind: CellKind.Signed, Size: var size } => [Unwrapped(1 - Math.ScaleB(1, 8 * size - 1), Wrap)],
        { Size: var size } => [Math.ScaleB(1, 8 * size) - 1],
    };
}
