using EquationFree.Continuation.Curves;
using EquationFree.Continuation.Differences;
using EquationFree.Continuation.Problems;
using EquationFree.Krylov;
using EquationFree.Solving;

namespace EquationFree.Continuation.Subspaces;

/// <summary>
/// Linearises in a Krylov subspace: by difference quotients along the few directions that the slow modes and Newton's method call for.
/// The bursts that this takes do not depend on the number of variables.
/// </summary>
internal sealed record KrylovSubspaces(Problem Problem, Metric Metric, Tolerances Tolerances)
    : Differencing(Problem, Metric, Tolerances, Vector.Build.Dense(Problem.Variables))
{
    /// <summary>A match only supplies a guess. It leaves out what healing weakens below the second share.</summary>
    private const double MatchTolerance = 1e-3, MatchParting = 0.03;

    // One noise stands for a variable and for its drift.
    public override Vector HealedNoise => Noise;

    /// <summary>The drift and the position, for bursts whose lifting leans on a reference.</summary>
    public BatchMap Map(object? reference) => ((RestProblem)Problem).DriftMap(reference);

    public Directional Quotients(object? reference, bool centred = false) =>
        new(Map(reference), Problem.Layout, Metric.Scales, Problem.Bounds, DifferenceStep(centred))
        {
            IsCentred = IsCentred(centred),
            Noise = LevelOf(Noise),
        };

    public override Outcome<Differencing> Calibrated(Vector input, object? reference) =>
        FieldNoise.Measure(this, input, reference).Select<Differencing>(WithNoise);

    public override Outcome<Node> First(Plane plane, Vector guess, object? reference) =>
        new Equilibria(this, plane, Careful: true).First(guess, reference);

    public override Outcome<Node> Correct(Plane plane, Vector guess, Node near, bool precise = false) =>
        Solve(plane, guess, near, precise, stayClose: true);

    public override Outcome<Node> Search(Plane plane, Vector guess, Node near, bool precise = false) =>
        Solve(plane, guess, near, precise, stayClose: false);

    public override Outcome<Node> SearchAfresh(Plane plane, Vector guess, Node near) =>
        Search(plane, guess, near with { Linearisation = near.Linearisation.Lighter() });

    public override Outcome<Sample> Lift(Vector position, Vector guess, object? reference) =>
        Matched(position, guess, reference, seeds: []).Select(root => root.Sample with { Input = Problem.Bounds.Clamp(root.Input) });

    public override Outcome<Node> Match(Node node, Vector guess)
    {
        var known = (SlowSubspace)node.Linearisation;
        return Matched(node.Position, guess, node.State, known.Seeds).Select(root => node with
        {
            Lineariser = this,
            Linearisation = known with { Space = root.Space },
            Input = Problem.Bounds.Clamp(root.Input),
        });
    }

    public override Outcome<Node> Evaluate(Vector input, Node pattern)
    {
        var search = new ModeSearch(Quotients(pattern.State, centred: true), ((SlowSubspace)pattern.Linearisation).Seeds);
        return search.Quotients.Map.At(Problem.Bounds.Clamp(input)).Then(sample => search.At(sample).Select(found => pattern with
        {
            Lineariser = this,
            Linearisation = new SlowSubspace(found),
            Input = sample.Input,
            Position = sample.Output.SubVector(Problem.Variables, Problem.Size),
            State = sample.State,
            Spectrum = SlowSubspace.SpectrumOf(found),
        }));
    }

    public override Outcome<Node> Intersection(Vector input, Node pattern, double distance) =>
        Evaluate(input, pattern).Then(near => new Crossings(this, near).Locate(distance));

    public override Outcome<Node[]> Branches(Node crossing) =>
        Evaluate(crossing.Input, crossing).Then(near => new Crossings(this, near).Branches());

    public override Adaptation AfterStep(Node reached) =>
        FieldNoise.IsStale(this, reached) ? Remeasured(reached, NoiseAt(reached)) : new Adaptation(this);

    protected override Outcome<Vector> NoiseAt(Node node) => FieldNoise.Measure(this, node.Input, node.State);

    protected override Differencing Assuming(Vector noise, Node node) => WithNoise(noise);

    private KrylovSubspaces WithNoise(Vector noise) => this with { Noise = noise, NoiseLevel = LevelOf(noise) };

    private double LevelOf(Vector noise) => noise.PointwiseDivide(Metric.Scales.SubVector(0, Problem.Variables)).L2Norm();

    // A plane that fixes a coordinate gives a point with a label, about which claims can be made.
    private Outcome<Node> Solve(Plane plane, Vector guess, Node near, bool precise, bool stayClose) => Problem is CriticalProblem
        ? new CriticalPoints(this, plane, precise || plane.Coordinate is not null).Near(guess, near, stayClose)
        : new Equilibria(this, plane, precise || plane.Coordinate is not null).Near(guess, near, stayClose);

    private Outcome<SubspaceRoot> Matched(Vector position, Vector guess, object? reference, IReadOnlyList<Vector> seeds)
    {
        var planes = Enumerable.Range(Problem.Variables, Problem.Free.Length).Select(i => Plane.Fixing(i, position[i], Problem.Size));
        var target = new Target([.. planes.Select(plane => (plane.Normal, plane.Offset))])
        {
            Healed = position.SubVector(0, Problem.Variables),
            Parting = MatchParting,
        };
        var newton = new SubspaceNewton(Quotients(reference), MatchTolerance) { Seeds = seeds, StayClose = true, Harmless = 1 };
        return newton.Solve(target, guess, known: null);
    }
}
