using EquationFree.Bursts;
using EquationFree.Coarse;
using EquationFree.Solving;

namespace EquationFree.Continuation.Curves;

/// <summary>
/// What is followed: the equations of a curve, and the special points that it can have. The input of the equations is the lifted state
/// followed by the free parameters. Their output is the residual, which is zero on the curve, followed by the position: the healed state
/// and the parameters. Lengths and directions are measured in the position, so they do not change with the lifting or its reference.
/// </summary>
internal abstract record Problem(ImplicitStepper Stepper, double Delta, int Variables, FreeParameter[] Free)
{
    /// <summary>The length of the input, and of the position.</summary>
    public int Size => Variables + Free.Length;

    /// <summary>The length of the residual.</summary>
    public int Conditions => Size - 1;

    /// <summary>The coordinate of the parameter along which the curve is followed.</summary>
    public int Parameter => Size - 1;

    /// <summary>How many of the free coordinates, from the first on, are its own unknowns and no parameters of the simulator.</summary>
    public virtual int OwnUnknowns => 0;

    /// <summary>The coordinate of the first of the simulator's parameters.</summary>
    public int FirstParameter => Variables + OwnUnknowns;

    /// <summary>How its variables divide into fields.</summary>
    public Layout Layout => Stepper.Model.LayoutOf(Variables);

    /// <summary>Where the simulator may be asked.</summary>
    public virtual Box Bounds => Stepper.Model.BoundsOf(Variables, Free.Select(range => (range.Lower, range.Upper)));

    /// <summary>The quantities that its equations hold fixed.</summary>
    public virtual IReadOnlyList<ConservedQuantity> Conserved => [];

    /// <summary>Their number. Each has a multiplier that means nothing.</summary>
    public int HeldDirections => Conserved.Count;

    /// <summary>
    /// The projection of the healed state on those directions, which is subtracted from the drift; null if there are none.
    /// </summary>
    public virtual Matrix? Holding => null;

    /// <summary>Whether its points are stable or unstable, by their multipliers.</summary>
    public abstract bool HasStability { get; }

    /// <summary>Whether its multipliers are those of the step over delta, and so tell what each mode keeps through healing.</summary>
    public virtual bool HasSteadyRates => HasStability;

    /// <summary>
    /// Growth that is still not foreseen over this length jumps, or is noisy. The step is then taken, and the doubt recorded.
    /// </summary>
    public virtual double FinestChange => 5e-4;

    /// <summary>The kinds of bifurcation that it looks for.</summary>
    public abstract IReadOnlyList<PointLabel> Bifurcations { get; }

    /// <summary>The equations, for bursts whose lifting leans on a reference.</summary>
    public abstract BatchMap Map(object? reference);

    /// <summary>The test function that changes sign on an arc; null if none does; or a failure that asks for a shorter arc.</summary>
    public abstract Outcome<TestFunction?> ChangeOn(Arc arc);

    /// <summary>The bifurcations that a mode could cause near a node, if it crossed the unit circle unseen.</summary>
    public virtual IEnumerable<PointLabel> HiddenBy(Node node, Mode mode) => [];

    /// <summary>The rate at which a mode of a node grows, given the modulus that it has in the node's spectrum.</summary>
    public virtual double GrowthRate(Node node, double modulus) => Math.Log(modulus) / Delta;

    /// <summary>The angular frequency of the oscillation that sets in at a node; null if none does.</summary>
    public virtual double? FrequencyAt(Node node) =>
        node is { Oscillation: { } oscillation, Critical: { } mode } ? oscillation.Frequency(mode.Multiplier.Phase, Delta) : null;

    /// <summary>What a point is that has landed on a limit, beside being an end.</summary>
    public virtual PointLabel LabelOnLimit(Node node) => node.Label;

    /// <summary>
    /// A size that falls in proportion to the distance from a tip, where the curve ends in a point that the corrector cannot reach. NaN
    /// if it has no tips.
    /// </summary>
    public virtual double SizeBeforeTip(Node node, Metric metric) => double.NaN;

    /// <summary>The position of a tip that lies so many tangents ahead of a node.</summary>
    public virtual Vector TipFrom(Node node, double distance) => node.Position + distance * node.Tangent;

    /// <summary>The same problem with longer steps in any difference quotient that its equations hold; null if they hold none.</summary>
    public virtual Problem? WithWiderQuotients(double factor) => null;

    /// <summary>
    /// Looks more closely at the start, an end or a special point of a finished curve: the node with its final label; or a failure if
    /// it solves the equations, but is not what they stand for.
    /// </summary>
    public abstract Outcome<Node> Examine(Node node);

    /// <summary>How far inexactness in the equations themselves leaves each coordinate of a node in doubt.</summary>
    public virtual Vector Inexactness(Node node) => 0 * node.Position;

    /// <summary>The same problem, for a simulator that is never asked outside limits on the position.</summary>
    public Problem Within(Box limits)
    {
        var domain = limits.Lower.Zip(limits.Upper).Take(Variables).ToList();
        return this with { Stepper = Stepper with { Model = Stepper.Model with { Domain = domain } } };
    }

    public Problem On(ISimulator simulator) =>
        this with { Stepper = Stepper with { Model = Stepper.Model with { Simulator = simulator } } };

    public Problem WithHealing(double time) => this with { Stepper = Stepper with { HealingTime = time } };

    /// <summary>The part of a change of position that is whole turns of angles, and so no change.</summary>
    public virtual Vector Turns(Vector change) =>
        change.MapIndexed((i, value) => i < Variables ? Stepper.Model.Turns(i, value) : 0);

    /// <summary>The scales of the variables as given, with those of the parameters at a position.</summary>
    public virtual Metric MetricAt(Vector position, IEnumerable<double> scales) =>
        new(scales.Take(Variables).Concat(Free.Select((free, k) => free.ScaleAt(position[Variables + k]))).ToVector());

    /// <summary>A tangent with its variables set to zero.</summary>
    public Vector DriftOf(Vector tangent) => tangent.MapIndexed((i, value) => i < Variables ? 0 : value);

    /// <summary>
    /// The determinant of the equations bordered by a tangent. By Cramer's rule, it is that of dF/dx over the tangent's scaled part in
    /// the parameter.
    /// </summary>
    public double OrientationOf(Spectrum spectrum, Vector tangent, Metric metric) =>
        spectrum.Determinant * metric.Scales[Parameter] / tangent[Parameter];

    /// <summary>A position for a message, as its last parameter.</summary>
    public string Describe(Vector position) => Invariant($"{Free[^1].Name} = {position[Parameter]:g6}");

    /// <summary>Why the curve ends at a node, where that is not plain from its range; else null.</summary>
    public virtual string? DescribeEnd(Node node) => null;

    public Vector PositionOf(Vector output) => output.SubVector(Conditions, Size);
}
