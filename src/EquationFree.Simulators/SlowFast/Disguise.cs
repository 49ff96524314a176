namespace EquationFree.Simulators.SlowFast;

/// <summary>
/// A random diffeomorphism from the hidden state (s, z) to the microscopic one: a shear that bends the slow manifold z = 0, a shear that
/// bends the fibres s = constant, and a rotation that mixes all variables.
/// </summary>
internal sealed class Disguise(Random random, int slow, int fast, double nonlinearity)
{
    private readonly Waves manifold = new(random, slow, fast, 0.3 * nonlinearity);
    private readonly Waves fibres = new(random, fast, slow, 0.12 * nonlinearity);
    private readonly (double[][] Forward, double[][] Back) rotation = random.Rotation(slow + fast);

    public double[] Apply(double[] hidden)
    {
        Span<double> v = [.. hidden];
        manifold.Add(v[..slow], v[slow..]);
        fibres.Add(v[slow..], v[..slow]);
        return rotation.Forward.Times(v);
    }

    public double[] Undo(double[] u)
    {
        var v = Unrotate(u);
        fibres.Add(v.AsSpan(slow), v.AsSpan(0, slow), -1);
        manifold.Add(v.AsSpan(0, slow), v.AsSpan(slow), -1);
        return v;
    }

    public double[] Unrotate(double[] u) => rotation.Back.Times(u);

    /// <summary>The microscopic velocity that belongs to a hidden one, by the chain rule.</summary>
    public double[] Push(double[] hidden, double[] velocity)
    {
        Span<double> v = [.. hidden], rate = [.. velocity];
        manifold.AddRate(v[..slow], rate[..slow], rate[slow..]);
        manifold.Add(v[..slow], v[slow..]);
        fibres.AddRate(v[slow..], rate[slow..], rate[..slow]);
        return rotation.Forward.Times(rate);
    }
}
