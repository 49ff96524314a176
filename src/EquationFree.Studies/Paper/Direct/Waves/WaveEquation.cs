using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using RealVector = MathNet.Numerics.LinearAlgebra.Vector<double>;

namespace EquationFree.Studies.Paper.Direct.Waves;

/// <summary>The equations of a travelling wave with a given sigma, truncated to some Fourier modes, at one value of the unknowns.</summary>
/// <remarks>
/// Let car n have the headway D(s) = L/N + sigma u(s) at s = n + c t. Without the speeds, the model reads
/// tau c² u'' + c u' = v0 (T(s + 1) - T(s)), where T = (tanh(D - h) - tanh(L/N - h)) / sigma. Scaled so, it is regular down to the Hopf
/// point at sigma = 0. The unknowns are c, v0 and the modes of u; two more equations fix the size and the phase of u.
/// </remarks>
internal sealed class WaveEquation
{
    /// <summary>Places among the unknowns.</summary>
    public const int Speed = 0, V0 = 1, FirstMode = 2;

    private readonly Road road;
    private readonly RealVector unknowns;
    private readonly FourierSeries responseBySigma;

    public WaveEquation(Road road, double sigma, RealVector unknowns)
    {
        (this.road, this.unknowns) = (road, unknowns);
        Shape = FourierSeries.Unpack(unknowns, FirstMode, (unknowns.Count - FirstMode) / 2);
        var (u, uniform, slope) = (Shape.Sample(), Math.Tanh(road.MeanHeadway - road.SafetyDistance), road.UniformSlope);

        // The addition theorem of tanh gives T without cancellation.
        var scaled = u.Select(x => sigma == 0 ? x : Math.Tanh(sigma * x) / sigma);
        double[] response = [.. scaled.Select(t => slope * t / (1 + uniform * sigma * t))];
        double[] gain = [.. response.Select(t => 1 - (uniform + sigma * t) * (uniform + sigma * t))];
        (Response, Gain) = (FourierSeries.Through(response), FourierSeries.Through(gain));
        responseBySigma = FourierSeries.Through(
            u.Select((x, i) => sigma == 0 ? -uniform * slope * x * x : (gain[i] * x - response[i]) / sigma));
    }

    /// <summary>The function u.</summary>
    public FourierSeries Shape { get; }

    /// <summary>The function T.</summary>
    public FourierSeries Response { get; }

    /// <summary>V'(D) / v0, which is dT/du.</summary>
    public FourierSeries Gain { get; }

    /// <summary>What the difference from one car to the next multiplies a mode by.</summary>
    public Complex Difference(int mode) => Complex.FromPolarCoordinates(1, road.Wavenumber(mode)) - 1;

    /// <summary>What the derivative in time multiplies a mode by.</summary>
    public Complex Rate(int mode) => new(0, unknowns[Speed] * road.Wavenumber(mode));

    /// <summary>Newton's correction to the unknowns, and their derivative in sigma along the branch, from one factorisation.</summary>
    public (RealVector Correction, RealVector Tangent) Linearise()
    {
        var (size, v0, tau) = (unknowns.Count, unknowns[V0], 1 / road.InverseTau);
        var (jacobian, sides) = (Matrix<double>.Build.Dense(size, size), Matrix<double>.Build.Dense(size, 2));

        // The paper's sigma divides by N - 1, so the mean square of u is (N - 1) / N. The phase makes the first mode real.
        sides[0, 0] = (road.Cars - 1.0) / road.Cars;
        for (var i = FirstMode; i < size; i++)
        {
            sides[0, 0] -= 2 * unknowns[i] * unknowns[i];
            jacobian[0, i] = 4 * unknowns[i];
        }

        (sides[1, 0], jacobian[1, FirstMode + 1]) = (-unknowns[FirstMode + 1], 1);
        for (var m = 1; m <= Shape.Modes; m++)
        {
            var (row, rate, difference) = (2 * m, Rate(m), Difference(m));
            FourierSeries.Put(sides, row, 0, v0 * difference * Response[m] - (tau * rate + 1) * rate * Shape[m]);
            FourierSeries.Put(sides, row, 1, v0 * difference * responseBySigma[m]);
            FourierSeries.Put(jacobian, row, Speed, (2 * tau * rate + 1) * rate / unknowns[Speed] * Shape[m]);
            FourierSeries.Put(jacobian, row, V0, -difference * Response[m]);
            Gain.PutProduct(jacobian, row, FirstMode, Shape.Modes, m, -v0 * difference);
            FourierSeries.AddFactor(jacobian, row, row, (tau * rate + 1) * rate);
        }

        var factors = jacobian.LU();
        return (factors.Solve(sides.Column(0)), factors.Solve(sides.Column(1)));
    }
}
