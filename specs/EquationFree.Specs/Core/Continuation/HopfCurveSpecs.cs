using EquationFree.Auditing;
using EquationFree.Bursts;
using EquationFree.Coarse;
using EquationFree.Continuation;

namespace EquationFree.Specs.Core.Continuation;

/// <summary>Hopf points in two parameters.</summary>
[Parallelizable(ParallelScope.All)]
public class HopfCurveSpecs
{
    [Test]
    public void On_a_ring_of_cars_they_follow_the_papers_formula()
    {
        const int Cars = 5;
        const double InverseTau = 1.7, Headway = 1;

        // The headways, whose sum is conserved, and then the speeds.
        static double Optimal(double headway, double v0, double h) => v0 * (Math.Tanh(headway - h) + Math.Tanh(h));
        var ring = new Textbook((u, v0, h) =>
        [
            .. Enumerable.Range(0, Cars).Select(n => u[Cars + (n + 1) % Cars] - u[Cars + n]),
            .. Enumerable.Range(0, Cars).Select(n => InverseTau * (Optimal(u[n], v0, h) - u[Cars + n])),
        ]);
        double[] uniform = [.. Enumerable.Repeat(Headway, Cars), .. Enumerable.Repeat(Optimal(Headway, 1, 1.2), Cars)];
        var hopf = ring.Find(PointLabel.Hopf, uniform, 1, (1, 2), q: 1.2);

        var audit = hopf.ContinueHopf(new ParameterRange("q", 0.9, 1.4), new ContinuationOptions { At = [1] }).Sound("EP UZ EP");

        var (sin, cos) = Math.SinCos(Math.Tau / Cars);
        foreach (var point in audit.Branch.Points.Where(point => point.Label != PointLabel.None).Select(audit.Measure))
        {
            var slope = 1 - Math.Pow(Math.Tanh(point.Parameters[1].Value - Headway), 2);
            point.Parameters[0].Covers(InverseTau * (1 - cos) / (sin * sin * slope), 1e-5);
            point.Frequency.Value.Covers(InverseTau * (1 - cos) / sin, 1e-5);
        }
    }

    [Test]
    public void The_frequency_is_right_however_often_it_fits_delta([Values(2, 6.2)] double delta)
    {
        // The frequency is a, and the pair turns by up to 1.3 or 4 whole turns within delta.
        var hopf = Textbook.Brusselator.Find(PointLabel.Hopf, [0.7, 1.5], 1.05, (1, 20), q: 0.7, delta);

        var audit = hopf.ContinueHopf(new ParameterRange("q", 0.6, 4.1), new ContinuationOptions { At = [Math.PI] }).Sound("EP UZ EP");

        audit.At(PointLabel.Requested).Frequency.Value.Covers(Math.PI, 1e-3);
        audit.At(PointLabel.End, 2).Parameters[0].Covers(1 + 4.1 * 4.1, 1e-2);
    }

    [Test]
    public void They_end_at_a_bogdanov_takens_point([Values] bool isHidden)
    {
        var stepper = (Textbook.Takens with { IsHidden = isHidden }).Stepper(-0.5, q: -1, healingTime: isHidden ? 16 : 0);
        var main = stepper.Continue([-0.37, 0], isHidden ? 5 : 0.5, new ParameterRange("p", -1, 0.2));

        var curve = main.Labelled(PointLabel.Hopf)[0].ContinueHopf(new ParameterRange("q", -2, 1));

        var end = curve.Sound("EP BT EP", new AuditOptions { Liftings = isHidden ? ["skewed"] : [] }).At(PointLabel.BogdanovTakens);
        end.Parameters[1].Covers(0, 1e-4);
        Assert.That(end.Frequency.Value.Value, Is.Zero);
        Assert.That(curve.Points.Select(point =>
            point.Frequency * (isHidden ? 50 : 1) - Math.Sqrt(Math.Abs(point.Parameters[1]))), Is.All.Zero.Within(2e-3));
    }

    [Test]
    public void They_keep_to_their_own_pair_where_another_crosses_too()
    {
        var pairs = new Textbook((u, p, q) => [.. Textbook.Turning(u[0], u[1], p - q, 1), .. Textbook.Turning(u[2], u[3], p + q - 1, 1.7)]);

        var curve = pairs.Find(PointLabel.Hopf, [0, 0, 0, 0], -1, (-1, 2), q: 0).ContinueHopf(new ParameterRange("q", 0, 1));

        curve.Sound("EP EP").At(PointLabel.End, 2).Parameters[0].Covers(1, 1e-5);
        Assert.That(curve.Points.Select(point => point.Frequency), Is.All.EqualTo(1).Within(1e-6));
    }

    [Test]
    public void A_map_is_asked_for_whole_steps_and_its_curve_ends_at_half_a_turn([Values(null, 1.0)] double? timeStep)
    {
        // The multipliers have the product p and the sum q.
        static double[] Step(double[] x, Burst burst) => [x[1], burst.Parameters["q"] * x[1] - burst.Parameters["p"] * x[0]];
        var map = new Wrapped(burst => burst.Times.All(double.IsInteger)
            ? new BurstResult([.. burst.Times.Select(time => Enumerable.Range(0, (int)time).Aggregate(burst.X, (x, _) => Step(x, burst)))])
            : BurstResult.Failed("only whole steps"));
        var model = new CoarseModel(map) { TimeStep = timeStep }.With("p", 0.5).With("q", 1);
        var main = new ImplicitStepper(model, 0).Continue([0, 0], 1, new ParameterRange("p", 0.5, 1.5));

        var audit = main.Labelled(PointLabel.Hopf)[0].ContinueHopf(new ParameterRange("q", -3, 3)).Sound("EP BT EP");

        audit.At(PointLabel.End).Parameters[1].Covers(-2, 1e-5);
        audit.At(PointLabel.BogdanovTakens).Parameters[1].Covers(2, 1e-4);
    }
}
