namespace EquationFree.Fitting;

/// <summary>Whether the terms of the next degree explain more than noise would.</summary>
/// <param name="Chance">The chance that noise alone would make them explain as much; 1 if that is too little to matter.</param>
/// <param name="Excess">By what factor they exceed what the noise, or their not mattering, allows.</param>
internal readonly record struct FitTest(double Chance, double Excess)
{
    public static FitTest Passed => new(1, 0);

    /// <summary>The worst of several tests, with its chance raised for there being several.</summary>
    public static FitTest Worst(IEnumerable<FitTest> tests)
    {
        var all = tests.DefaultIfEmpty(Passed).ToList();
        var worst = all.MinBy(test => (test.Chance, -test.Excess));
        return worst with { Chance = Math.Min(1, worst.Chance * all.Count) };
    }
}
