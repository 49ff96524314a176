using System.Numerics;
using MathNet.Numerics;
using RealVector = MathNet.Numerics.LinearAlgebra.Vector<double>;

namespace EquationFree.Studies.Paper.Direct.Waves;

/// <summary>One jam as a solution of the <see cref="WaveEquation"/>. Every instance has converged; what cannot converge throws.</summary>
internal sealed class TravellingWave
{
    /// <summary>How small the last modes of the shape must be. The error of v0 goes with the square of this.</summary>
    private const double Tail = 1e-6;

    private const int ModesAdded = 4, MostModes = 256, MostIterations = 10;

    private readonly RealVector unknowns, tangent;

    private TravellingWave(Road road, double sigma, RealVector unknowns, RealVector tangent) =>
        (Road, Sigma, this.unknowns, this.tangent, Equation) = (road, sigma, unknowns, tangent, new WaveEquation(road, sigma, unknowns));

    public Road Road { get; }

    /// <summary>The standard deviation of the headways, as a root mean square over time.</summary>
    public double Sigma { get; }

    public WaveEquation Equation { get; }

    public double V0 => unknowns[WaveEquation.V0];

    /// <summary>dv0/dsigma along the branch; zero at a fold.</summary>
    public double Slope => tangent[WaveEquation.V0];

    /// <summary>How many cars pass through the jam in a unit of time, c.</summary>
    public double Speed => unknowns[WaveEquation.Speed];

    /// <summary>The time in which the jam meets every car.</summary>
    public double Period => Road.Cars / Speed;

    /// <summary>The jam's velocity along the road; negative if it moves against the traffic.</summary>
    public double Velocity => Speeds()[0].Real - Speed * Road.MeanHeadway;

    public int Modes => Equation.Shape.Modes;

    /// <summary>A step in sigma that changes the shape by a few per cent at most, so that Newton's method stays on this branch.</summary>
    public double SafeStep => Math.Min(0.02, 0.05 / tangent.L2Norm());

    /// <summary>The wave of vanishing amplitude at the first Hopf point, where the branch of single jams begins.</summary>
    public static TravellingWave AtOnset(Road road)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(road.Cars, 3);
        var guess = RealVector.Build.Dense(WaveEquation.FirstMode + 4 * ModesAdded);

        // The limit of long waves, so that the result is independent of the Hopf formula.
        guess[WaveEquation.Speed] = road.InverseTau / 2;
        guess[WaveEquation.V0] = road.InverseTau / 2 / road.UniformSlope;
        guess[WaveEquation.FirstMode] = Math.Sqrt(0.5);
        return Solve(road, 0, guess);
    }

    /// <summary>The wave of that sigma on the same branch, with at least as many modes.</summary>
    public TravellingWave MoveTo(double sigma)
    {
        if (!(sigma >= 0 && double.IsFinite(sigma)))
            throw new ArgumentOutOfRangeException(nameof(sigma), sigma, "A standard deviation is finite and not negative.");
        var wave = this;
        while (wave.Sigma != sigma)
        {
            var next = Math.Clamp(sigma, wave.Sigma - wave.SafeStep, wave.Sigma + wave.SafeStep);
            if (wave.SafeStep < 1e-7)
                throw new NonConvergenceException(Invariant($"The branch of travelling waves turns back in sigma at {wave.Sigma:g6}."));
            wave = Solve(Road, next, wave.unknowns + (next - wave.Sigma) * wave.tangent);
        }

        return wave;
    }

    /// <summary>The same wave with half as many modes again, and at least eight more, to show this one's error.</summary>
    public TravellingWave Refined() => WithModes(Modes + Math.Max(2 * ModesAdded, Modes / 2));

    /// <summary>The same wave with at least that many modes.</summary>
    public TravellingWave WithModes(int modes) => modes <= Modes ? this : Solve(Road, Sigma, Pad(unknowns, modes - Modes));

    /// <summary>The headway at a place among the cars, which need not be whole. The shortest headways are near N/2.</summary>
    public double Headway(double car) => Road.MeanHeadway + Sigma * Equation.Shape.At(Road.Wavenumber(1) * car);

    /// <summary>The headways of cars 1 to N and then their speeds, at that time.</summary>
    public double[] State(double time = 0)
    {
        var (places, speeds) = (Enumerable.Range(1, Road.Cars).Select(car => car + Speed * time).ToList(), Speeds());
        return [.. places.Select(Headway), .. places.Select(place => speeds.At(Road.Wavenumber(1) * place))];
    }

    /// <summary>The cars' speed Y, from tau c Y' + Y = V(D).</summary>
    public FourierSeries Speeds()
    {
        var uniform = Math.Tanh(Road.MeanHeadway - Road.SafetyDistance) + Math.Tanh(Road.SafetyDistance);
        Complex Mode(int m) => V0 * ((m == 0 ? uniform : 0) + Sigma * Equation.Response[m]) / (1 + Equation.Rate(m) / Road.InverseTau);
        return new([.. Enumerable.Range(0, Modes + 1).Select(Mode)]);
    }

    private static RealVector Pad(RealVector unknowns, int modes) => RealVector.Build.Dense([.. unknowns, .. new double[2 * modes]]);

    private static TravellingWave Solve(Road road, double sigma, RealVector unknowns)
    {
        // The tangent dates from before the last correction, so that must be negligible; after one below 1e-7, the next is.
        var close = false;
        for (var iteration = 0; iteration < MostIterations; iteration++)
        {
            var (correction, tangent) = new WaveEquation(road, sigma, unknowns).Linearise();
            unknowns += correction;
            if (correction.L2Norm() < (close ? 1e-7 : 1e-12))
                return Resolve(new TravellingWave(road, sigma, unknowns, tangent));
            close = correction.L2Norm() < 1e-7;
        }

        throw new NonConvergenceException(Invariant($"Newton's method found no travelling wave with sigma = {sigma:g6}."));
    }

    private static TravellingWave Resolve(TravellingWave wave)
    {
        // Several modes are looked at, since those of a jam with two fronts rise and fall.
        if (Enumerable.Range(0, ModesAdded).All(back => wave.Equation.Shape[wave.Modes - back].Magnitude < Tail * Math.Pow(2, back)))
            return wave;
        return wave.Modes < MostModes
            ? wave.WithModes(wave.Modes + ModesAdded)
            : throw new NonConvergenceException(Invariant($"The wave with sigma = {wave.Sigma:g6} needs over {MostModes} Fourier modes."));
    }
}
