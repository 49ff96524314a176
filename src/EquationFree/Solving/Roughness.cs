namespace EquationFree.Solving;

/// <summary>
/// The noise of a map, as its scatter about a cubic along a short line (after Moré and Wild 2011). That sees an ignored seed, printed
/// digits and a solver's tolerance alike.
/// </summary>
/// <param name="Deviation">The standard deviation of each output about its cubic.</param>
/// <param name="Outputs">The outputs at the points of the line, one point to a row.</param>
internal sealed record Roughness(Vector Deviation, Matrix Outputs)
{
    private const int Degree = 3;

    // Uneven, so that the rounding of printed values cannot fall into step with them.
    private static readonly double[] Offsets = [0, 0.093, 0.217, 0.331, 0.419, 0.563, 0.671, 0.757, 0.907, 1];

    /// <summary>Three standard deviations, which is what "noise" means wherever it bounds an error.</summary>
    public Vector Noise => 3 * Deviation;

    public static Outcome<Roughness> Along(BatchMap map, Vector at, Vector line) =>
        map([.. Offsets.Select(offset => at + offset * line)]).Select(samples =>
        {
            var outputs = Matrix.Build.DenseOfRowVectors(samples.Select(sample => sample.Output - samples[0].Output));
            var powers = Matrix.Build.Dense(Offsets.Length, Degree + 1, (k, power) => Math.Pow(Offsets[k] - 0.5, power));
            var misfit = outputs - powers * powers.QR().Solve(outputs);
            return new Roughness(misfit.ColumnNorms(2) / Math.Sqrt(Offsets.Length - Degree - 1), outputs);
        });

    /// <summary>Whether an output repeats its values, as counts and printed digits do on a line that is too short for them.</summary>
    public bool IsStepped(int output) => Outputs.Column(output).Distinct().Count() <= Offsets.Length / 2;
}
