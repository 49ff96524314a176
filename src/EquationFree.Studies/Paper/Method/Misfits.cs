using EquationFree.Coarse;
using EquationFree.Simulators.SlowFast;

namespace EquationFree.Studies.Paper.Method;

/// <summary>
/// A random system's coarse description, and the three ways of spoiling it that the least singular value of dP/dx must show.
/// </summary>
internal sealed class Misfits(RandomSystem system)
{
    /// <summary>K0 t_skip, after which a fast variable has fallen to a hundredth of the threshold.</summary>
    public const double Time = 12;

    /// <summary>A nearly singular dP/dx magnifies round-off in the surplus variable to about this.</summary>
    public const double SurplusTolerance = 1e-8;

    private readonly SlowFastSystem sound = system.With();
    private readonly int slow = system.Recipe.Slow;

    public Conditioning Sound(double time) => Diagnose(sound, time);

    /// <summary>The first coarse variable moves the lifted state only within its fibre.</summary>
    public Conditioning AlongFibre(double time) => Diagnose(sound with { Lift = x => Displace(sound.Lift([0, .. x[1..]]), x[0]) }, time);

    /// <summary>The first component of the restriction sees only a fast variable.</summary>
    public Conditioning Blind(double time) =>
        Diagnose(sound with { Restrict = u => [system.Hidden(u)[slow], .. sound.Restrict(u)[1..]] }, time);

    /// <summary>One more coarse variable, which sets a fast variable and reads it mixed with a slow one.</summary>
    public Conditioning Surplus(double time) => Diagnose(WithSurplus, time, surplus: [0.1]);

    /// <summary>The equilibrium with that surplus variable. Where dP/dx is too near to singular, none is found.</summary>
    public Outcome<CoarseEquilibrium> SurplusEquilibrium(double time, double delta) =>
        new ImplicitStepper(WithSurplus.Exact with { Tolerance = SurplusTolerance }, time / system.Recipe.Gap)
            .Equilibrium(new double[slow + 1], delta);

    private SlowFastSystem WithSurplus => sound with
    {
        Lift = x => Displace(sound.Lift(x[..slow]), x[slow]),
        Restrict = u => [.. sound.Restrict(u), system.Hidden(u)[slow] + system.Hidden(u)[0] / 2],
    };

    private double[] Displace(double[] u, double amount)
    {
        var hidden = system.Hidden(u);
        hidden[slow] += amount;
        return system.Disguised(hidden);
    }

    private Conditioning Diagnose(SlowFastSystem described, double time, params double[] surplus) =>
        new ImplicitStepper(described.Exact, time / system.Recipe.Gap).ConditioningAt([.. system.Onto(system.SlowPoints[1]), .. surplus])
            .Value;
}
