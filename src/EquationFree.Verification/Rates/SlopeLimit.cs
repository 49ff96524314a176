namespace EquationFree.Verification.Rates;

/// <summary>
/// The slope that the local slopes close in on. For errors a h^p + b h^q, their distance from p falls as h^(q - p), so the changes
/// still to come are a geometric series. A line through all the rows lags behind that, and its error bar reaches the wrong way.
/// </summary>
internal static class SlopeLimit
{
    /// <summary>The q - p that is assumed unless the rows show a smaller one: the next power of h.</summary>
    private const double UsualGap = 1;

    /// <summary>The q - p of a symmetric scheme. Changes that shrink faster are taken to do so by chance.</summary>
    private const double WidestGap = 2;

    /// <summary>The least q - p that is assumed. While both terms still count, the rows show a smaller one than the true.</summary>
    private const double NarrowestGap = 1.0 / 3;

    /// <summary>The limit lies between these multiples of the changes to come, behind the last slope and ahead of it.</summary>
    private const double Behind = 0.5, Ahead = 1.5;

    /// <summary>An order that still changes by more may only scatter, so its error bar reaches back over the changes.</summary>
    private const double GreatestSettledChange = 0.125;

    /// <summary>The limit with its error; null unless the changes shrink.</summary>
    /// <param name="samples">Three or more, whose local slopes all change in one direction.</param>
    /// <param name="dimension">By how much S grows when the logarithm of h falls by 1.</param>
    public static (double Slope, double Error)? Of(Sample[] samples, int dimension)
    {
        var last = Change.At(samples[^3..], dimension);
        var (gap, change, travelled) = (UsualGap, Math.Abs(last.Size), Math.Abs(last.Size));
        if (samples.Length > 3)
        {
            var before = Change.At(samples[^4..^1], dimension);
            var (steadyChange, distance) = (Math.Abs(before.Size) * last.Width / before.Width, (before.Width + last.Width) / 2);
            gap = Math.Min(UsualGap, Math.Log(steadyChange / change) / distance);
            change = Math.Max(change, steadyChange * Math.Exp(-WidestGap * distance));
            travelled += Math.Abs(before.Size);
        }

        if (!(gap > 0))
            return null;
        var toCome = change / (Math.Exp(Math.Max(gap, NarrowestGap) * last.Width) - 1);
        var unsettled = Math.Min(change, toCome);
        var behind = dimension * unsettled > GreatestSettledChange ? travelled : Behind * unsettled;
        var ahead = Ahead * toCome;
        return (last.Slope + Math.Sign(last.Size) * (ahead - behind) / 2, (ahead + behind) / 2);
    }

    /// <summary>The finer of the two slopes between three samples, its change from the other, and their distance in log h.</summary>
    private sealed record Change(double Slope, double Size, double Width)
    {
        public static Change At(Sample[] three, int dimension)
        {
            var (coarse, fine) = (Regression.Of(three[..2]).Slope, Regression.Of(three[1..]).Slope);
            return new Change(fine, fine - coarse, (three[2].S - three[0].S) / 2 / dimension);
        }
    }
}
