namespace EquationFree.Solving;

/// <summary>Difference quotients of first or second order that never ask for a point beyond the bounds.</summary>
/// <param name="Steps">The step in each coordinate; at most a third of the width of its bounds.</param>
/// <param name="SecondOrder">Whether to spend two evaluations on each coordinate instead of one.</param>
/// <param name="Bounds">Where the map is defined; null for everywhere.</param>
internal sealed record Stencil(Vector Steps, bool SecondOrder = false, Box? Bounds = null)
{
    /// <summary>The derivative of the map's output at a point where it has been evaluated.</summary>
    public Outcome<Matrix> Jacobian(BatchMap map, Sample at) => Quotients(map, at).Select(quotients => quotients.Slopes);

    /// <summary>That derivative, and by how much a one-sided quotient differs from it; zero where only that was taken.</summary>
    public Outcome<(Matrix Slopes, Matrix Bends)> Quotients(BatchMap map, Sample at)
    {
        var jacobian = Quotients(map, at, centred: SecondOrder);
        if (!jacobian.Failed || !SecondOrder)
            return jacobian;

        // The likely cause is a variable that cannot be negative. Near zero it then changes on the scale of its own size, so its step is
        // cut to that, within reason; and at zero the quotient is taken from above.
        var cut = this with
        {
            Steps = Steps.MapIndexed((i, step) => IsBounded(i) ? step : Math.Clamp(Math.Abs(at.Input[i]) / 2, step / 5, step)),
        };
        return cut.Quotients(map, at, centred: true) is { Failed: false } shorter ? shorter : cut.Quotients(map, at, centred: false);
    }

    private Outcome<(Matrix Slopes, Matrix Bends)> Quotients(BatchMap map, Sample at, bool centred)
    {
        var dimension = at.Input.Count;
        var inputs = Enumerable.Range(0, dimension)
            .SelectMany(i => Offsets(i, at.Input[i], centred).Select(offset => at.Input.With(i, at.Input[i] + offset)));
        return map([.. inputs])
            .Select(samples => samples.Chunk(samples.Length / dimension).Select((neighbours, i) => Slope(i, at, neighbours)).ToList())
            .Select(columns => (
                Matrix.Build.DenseOfColumnVectors(columns.Select(column => column.Slope)),
                Matrix.Build.DenseOfColumnVectors(columns.Select(column => column.Bend))));
    }

    private bool IsBounded(int coordinate) => Bounds is not null && double.IsFinite(Bounds.Lower[coordinate]);

    private double[] Offsets(int coordinate, double value, bool centred)
    {
        bool Fits(double offset) => Bounds?.Contains(coordinate, value + offset) ?? true;
        var step = Steps[coordinate];
        if (!SecondOrder)
            return [Fits(step) ? step : -step];
        if (centred && Fits(step) && Fits(-step))
            return [step, -step];
        return Fits(2 * step) ? [step, 2 * step] : [-step, -2 * step];
    }

    private static (Vector Slope, Vector Bend) Slope(int coordinate, Sample at, Sample[] neighbours)
    {
        // The offsets as rounding left them, so that a linear map gets its exact slope.
        var offsets = Array.ConvertAll(neighbours, neighbour => neighbour.Input[coordinate] - at.Input[coordinate]);
        var secants = neighbours.Select((neighbour, k) => (neighbour.Output - at.Output) / offsets[k]).ToArray();

        // A secant's error is proportional to its offset, so two of them extrapolate to offset zero.
        var bend = secants.Length == 1 ? 0 * secants[0] : (secants[0] - secants[1]) * (offsets[0] / (offsets[1] - offsets[0]));
        return (secants[0] + bend, bend);
    }
}
