using EquationFree.Solving;

namespace EquationFree.Continuation;

/// <summary>Finds the point at which a curve cuts a plane.</summary>
internal sealed record Corrector(Curve Curve, Gauge Gauge)
{
    /// <summary>Whether to spend centred differences on the Jacobian, as locating a special point needs.</summary>
    public bool SecondOrder { get; init; }

    /// <summary>Corrects a good guess, with the reference, the Jacobian and the heading of a node nearby.</summary>
    public Outcome<Node> Solve(Plane plane, Vector guess, Node near) =>
        Solve(Gauge.Newton() with { StayClose = true, MaxIterations = 12 }, plane, guess, near.State, near.Jacobian, near.Tangent);

    /// <summary>Corrects a rough guess. With no heading, the tangent is the one along which the last parameter grows.</summary>
    public Outcome<Node> Search(Plane plane, Vector guess, object? reference, Vector? heading = null, Matrix? estimate = null) =>
        Solve(Gauge.Newton(), plane, guess, reference, estimate, heading);

    /// <summary>Matches the restriction, roughly: an input near the guess that heals to a position.</summary>
    public Outcome<Root> Match(Vector position, Vector guess, object? reference)
    {
        Outcome<Root> After(double share, Vector from) => (Gauge.Newton() with { Tolerance = 1e-3 }).Solve(
            (Curve with { Stepper = Curve.Stepper with { HealingTime = share * Curve.Stepper.HealingTime }, Delta = share * Curve.Delta })
                .Map(reference),
            new Equations(Curve.PositionRows, position),
            from);

        // A poor guess of an unstable state runs away within a burst. Shorter bursts then lead up to the full one.
        return After(1, guess) is { Failed: false } matched
            ? matched
            : After(0.125, guess).Then(root => After(0.25, root.Sample.Input)).Then(root => After(0.5, root.Sample.Input))
                .Then(root => After(1, root.Sample.Input));
    }

    private Outcome<Node> Solve(Newton newton, Plane plane, Vector guess, object? reference, Matrix? estimate, Vector? heading) =>
        SettledRoot.Find(Curve, Gauge, newton, Curve.On(plane), guess, reference, estimate).Then(root =>
        {
            var map = Curve.Map(root.Reference);
            Outcome<Linearisation> At(Sample sample) =>
                Gauge.Stencil(SecondOrder).Jacobian(map, sample).Select(jacobian => new Linearisation(this, plane, sample, jacobian));

            // The solver judged convergence by an estimated Jacobian. If the fresh one disagrees, it gets one more try.
            return At(root.Sample)
                .Then(first => first.IsConverged ? first : newton.Solve(map, Curve.On(plane), root.Sample, first.Jacobian)
                    .Then(again => At(again.Sample)))
                .Then(linear => linear.ToNode(heading))
                .Select(node => node with { Slip = root.Slip, Uncertainty = node.Uncertainty + root.Doubt });
        });
}
