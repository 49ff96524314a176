namespace EquationFree.Fitting;

/// <summary>Whether a fit leaves more of a pattern in its runs than noise would.</summary>
/// <param name="Chance">The chance that noise alone would make as much of one; 1 if that is too little to matter.</param>
/// <param name="Excess">By what factor it exceeds what the noise, or its not mattering, allows.</param>
internal readonly record struct FitTest(double Chance, double Excess)
{
    /// <summary>A fit is rejected if noise would make its pattern less often than this.</summary>
    private const double Level = 1e-3;

    public static FitTest Passed => new(1, 0);

    public bool IsFailed => Chance < Level;

    /// <summary>The coordinate along which the pattern varies, if the test tells.</summary>
    public int? Coordinate { get; init; }

    /// <summary>The worst of several tests, with its chance raised for there being several.</summary>
    public static FitTest Worst(IEnumerable<FitTest> tests)
    {
        var all = tests.DefaultIfEmpty(Passed).ToList();
        var worst = all.MinBy(test => (test.Chance, -test.Excess));
        return worst with { Chance = Math.Min(1, worst.Chance * all.Count) };
    }
}
