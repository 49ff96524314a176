using EquationFree.Bursts;

namespace EquationFree.Specs.Core.Coarse;

/// <summary>A simulator from a function, which keeps the bursts that it was asked for.</summary>
internal sealed class LambdaSimulator(Func<Burst, BurstResult> answer) : ISimulator
{
    public List<Burst> Asked { get; } = [];

    /// <summary>P(t; x) for one coarse variable.</summary>
    public static LambdaSimulator Of(Func<double, double, double> valueAtTimeFromX) =>
        new(burst => new BurstResult([.. burst.Times.Select(time => new[] { valueAtTimeFromX(time, burst.X[0]) })]));

    public IReadOnlyList<BurstResult> Run(IReadOnlyList<Burst> bursts, CancellationToken cancellation = default)
    {
        lock (Asked)
        {
            Asked.AddRange(bursts);
            return [.. bursts.Select(answer)];
        }
    }
}
