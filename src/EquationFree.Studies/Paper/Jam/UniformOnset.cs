using EquationFree.Auditing;
using EquationFree.Bursts;
using EquationFree.Continuation;
using EquationFree.Simulators.Traffic;
using EquationFree.Studies.Paper.Direct;
using EquationFree.Verification.Claims;

namespace EquationFree.Studies.Paper.Jam;

/// <summary>Where the uniform flow changes its stability, by the paper's method with its lifting there: a small sine wave.</summary>
internal static class UniformOnset
{
    /// <summary>The restriction is singular at zero. The curve starts at the greater sigma, and is read at the lesser.</summary>
    private const double StartSigma = 0.002, EndSigma = 5e-4;

    /// <summary>About how far beyond the Hopf point the curve has the greater sigma.</summary>
    private const double StartBeyond = 4e-5;

    /// <summary>The scale of sigma, which makes the first step about a third of the way.</summary>
    private const double Scale = 0.01;

    /// <summary>The end of the curve on which such a wave neither grows nor decays, with the audit's error bar.</summary>
    public static Quantity V0(JamMethod method)
    {
        var start = method.Road.HopfV0(1) + StartBeyond;
        var stepper = (method with { Lifting = TrafficLiftings.UniformSpeed }).StepperAt(start);
        var simulator = new FixedReference(JamMethod.ForSmallJams, TrafficLiftings.SineWave(method.Road.RingAt(start), 1));
        var options = method.Options with { Limits = [(EndSigma, 1)], MaxStep = 1 };
        var curve = JamMethod.Whole((stepper with { Model = stepper.Model with { Simulator = simulator, Scales = [Scale] } })
            .Continue([StartSigma], JamMethod.Delta, new ParameterRange("v0", 0.8, start), options));
        return curve.Audit().V0Of(curve.Points[0]);
    }

    /// <summary>Lifts from one reference, and returns no state with which to renew it.</summary>
    private sealed class FixedReference(ISimulator inner, object reference) : ISimulator
    {
        public IReadOnlyList<BurstResult> Run(IReadOnlyList<Burst> bursts, CancellationToken cancellation = default) =>
        [
            .. inner.Run([.. bursts.Select(burst => burst with { Reference = reference })], cancellation)
                .Select(result => result with { State = null }),
        ];
    }
}
