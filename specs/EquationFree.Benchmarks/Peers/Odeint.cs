namespace EquationFree.Benchmarks.Peers;

/// <summary>The standard burst in Boost.Odeint, compiled for this machine.</summary>
internal sealed class Odeint
{
    /// <summary>The loosest power of ten at which Odeint's error is within <see cref="StandardBurst.Accuracy"/>.</summary>
    public const double Tolerance = 1e-6;

    private readonly string program;

    public Odeint(Bench bench, bool only256Bits = false)
    {
        program = bench.Scratch(only256Bits ? "odeint-256" : "odeint");
        string[] vectors = only256Bits ? ["-mno-avx512f", "-mprefer-vector-width=256"] : ["-mprefer-vector-width=512"];
        if (!File.Exists(program))
        {
            string[] flags = ["-O3", "-march=native", .. vectors, "-ffast-math"];
            new Job(["g++", .. flags, Bench.Peer("odeint_burst.cpp"), "-o", program, "-lmvec"]).Run();
        }
    }

    public TimedBurst Run(double tolerance, int repeats) =>
        TimedBurst.Printed(new Job(program, $"{tolerance}", $"{repeats}", $"{StandardBurst.V0}", $"{StandardBurst.StartingSigma}"));

    /// <summary>Seconds for one standard burst, which is the unit of time that carries over between machines.</summary>
    public double Seconds() => Run(Tolerance, repeats: 200).Checked("Odeint").Seconds;
}
