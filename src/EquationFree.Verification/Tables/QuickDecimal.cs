using System.Numerics;
using System.Runtime.CompilerServices;

namespace EquationFree.Verification.Tables;

/// <summary>Reads the usual decimal, of up to 19 digits and a modest exponent, to the same double as the runtime, and faster.</summary>
internal static class QuickDecimal
{
    private const int MostDigits = 19;

    // 10^22 is the greatest power of ten that a double holds exactly, and 5^27 the greatest power of five below 2^63.
    private static readonly double[] Tens = Powers(10.0, greatest: 22);
    private static readonly ulong[] Fives = Powers(5UL, greatest: 27);

    /// <summary>
    /// Reads the decimal at the start of a text and returns its length; 0 for anything else, which may still be a number.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int Read(ReadOnlySpan<char> text, out double value)
    {
        value = 0;
        var (digits, at, exponent) = (0UL, text is ['-', ..] ? 1 : 0, 0);
        var count = Digits(text, ref at, ref digits);
        if (at < text.Length && text[at] == '.')
        {
            at++;
            exponent = -Digits(text, ref at, ref digits);
            count -= exponent;
        }

        if (count == 0 || (count > MostDigits && count - LeadingZeros(text[..at]) > MostDigits))
            return 0;
        if (at + 1 < text.Length && text[at] is 'e' or 'E')
        {
            var (power, sign) = (0UL, text[at + 1]);
            at += sign is '+' or '-' ? 2 : 1;
            if (Digits(text, ref at, ref power) is 0 or > 3)
                return 0;
            exponent += sign == '-' ? -(int)power : (int)power;
        }

        if (!TryScale(digits, exponent, out value))
            return 0;
        value = text[0] == '-' ? -value : value;
        return at;
    }

    private static T[] Powers<T>(T root, int greatest)
        where T : INumber<T>
    {
        var powers = new T[greatest + 1];
        for (var power = 0; power <= greatest; power++)
            powers[power] = power == 0 ? T.One : powers[power - 1] * root;
        return powers;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Digits(ReadOnlySpan<char> text, ref int at, ref ulong number)
    {
        var (start, end, sum) = (at, at, number);
        for (; (uint)end < (uint)text.Length && (uint)(text[end] - '0') is < 10 and var digit; end++)
            sum = 10 * sum + digit;
        (at, number) = (end, sum);
        return end - start;
    }

    /// <summary>At most the number of zeros before the first other digit.</summary>
    private static int LeadingZeros(ReadOnlySpan<char> text) => text.TrimStart('-').IndexOfAnyExcept('0', '.') - 1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool TryScale(ulong digits, int exponent, out double value)
    {
        value = 0;
        if (digits <= 1UL << 53 && Math.Abs(exponent) < Tens.Length)
        {
            // Clinger's case: both factors are exact, so the one operation rounds correctly.
            value = exponent < 0 ? (long)digits / Tens[-exponent] : (long)digits * Tens[exponent];
            return true;
        }

        if (digits == 0 || exponent > 0 || -exponent >= Fives.Length)
            return false;

        // digits / 10^k = (digits / 5^k) / 2^k. The quotient gets 62 or 63 bits, and a remainder sets the last, so that it rounds
        // correctly.
        var divisor = Fives[-exponent];
        var shift = 62 + (int)ulong.LeadingZeroCount(digits) - (int)ulong.LeadingZeroCount(divisor);
        if (shift < 0)
            return false;
        var dividend = (UInt128)digits << shift;
        var quotient = (ulong)(dividend / divisor);
        value = Math.ScaleB((long)quotient | (quotient * divisor == (ulong)dividend ? 0L : 1L), exponent - shift);
        return true;
    }
}
