namespace EquationFree.Fitting;

/// <summary>
/// A number that follows linearly from a fit, with its noise. The runs are dealt into groups, and a replica is the error that one group
/// has caused. Replicas add up as the fits do, so overlapping fits that share runs need no covariances.
/// </summary>
/// <param name="Value">The number.</param>
/// <param name="StandardError">The root of the sum of its replicas' squares.</param>
internal readonly record struct Replicas(double Value, double StandardError)
{
    /// <summary>So many give a standard error to an eighth.</summary>
    public const int Count = 32;

    /// <summary>The standard errors in an error bar. With <see cref="Count"/> degrees of freedom, this covers 99.7%.</summary>
    public const double Coverage = 3.2;

    /// <summary>The half-width that noise leaves.</summary>
    public double Noise => Coverage * StandardError;

    /// <summary>
    /// What a change puts into an error bar: its size, less one standard error. All of it would widen every bar by the noise of the change,
    /// and only what is significant would miss a bias of a few standard errors.
    /// </summary>
    public double Effect => Beyond(1);

    /// <summary>From the value, followed by its replicas.</summary>
    public static Replicas Of(Vector row) => new(row[0], row.SubVector(1, Count).L2Norm());

    /// <summary>This as a difference from another number, which has noise of its own.</summary>
    public Replicas Against(double standardError) => this with { StandardError = double.Hypot(StandardError, standardError) };

    /// <summary>The size of the value, less so many standard errors.</summary>
    public double Beyond(double errors) => Math.Max(0, Math.Abs(Value) - errors * StandardError);
}

/// <summary>How well a number that follows from a fit is known.</summary>
/// <param name="Noise">The half-width that noise leaves.</param>
/// <param name="Bias">A bound on what the polynomial's degree leaves.</param>
internal readonly record struct FitError(double Noise, double Bias)
{
    /// <summary>Twice what the next degree would change covers the bias, if that degree removes at least half of it.</summary>
    private const double Safety = 2;

    /// <summary>A misfit too small to be seen may still be there. It is taken to be about this share of what the runs can see.</summary>
    private const double Unseen = 0.5;

    public double Width => Noise + Bias;

    /// <summary>Whether the bias is beyond chance and beyond the noise, so that more runs would not help.</summary>
    public bool IsMostlyBias { get; private init; }

    /// <param name="fit">The number under the fit, with its replicas.</param>
    /// <param name="misfit">Its change under the terms of the next degree, with its replicas.</param>
    public static FitError Of(Vector fit, Vector misfit)
    {
        var change = Replicas.Of(misfit);
        var error = new FitError(Replicas.Of(fit).Against(Unseen * change.StandardError).Noise, Safety * change.Effect);
        return error with { IsMostlyBias = error.Bias > error.Noise && change.Beyond(Replicas.Coverage) > 0 };
    }
}
