namespace EquationFree.Verification.Rates;

/// <summary>What x is, and which rows a rate rests on.</summary>
public sealed record RateOptions
{
    /// <summary>The law to fit.</summary>
    public Law Law { get; init; }

    /// <summary>Errors up to this, or changes of a value, are left out. Unasked, only round-off is.</summary>
    public double Floor { get; init; }

    /// <summary>Whether x is a step or a count. Unless it is given, fractions are steps, and whole numbers are counts.</summary>
    public Refinement Refinement { get; init; }

    /// <summary>In how many dimensions x counts cells. The order is then that in the cells' width.</summary>
    public int? Dimension { get; init; }

    /// <summary>How many of the finest rows to use; all of them if null.</summary>
    public int? Finest { get; init; }

    /// <exception cref="InputException">An option is out of its range, or two contradict each other.</exception>
    internal void Check()
    {
        var fault = this switch
        {
            { Floor: not >= 0 } => "A floor is zero or more.",
            { Dimension: < 1 } => "A dimension is 1 or more.",
            { Finest: < 2 } => "A rate needs at least the 2 finest rows.",
            { Dimension: not null, Law: Law.Exponential } => "A dimension goes with a power law.",
            { Dimension: not null, Refinement: Refinement.Step } => "A dimension says that x counts cells, but this x is a step.",
            _ => null,
        };
        if (fault is not null)
            throw new InputException(fault);
    }
}
