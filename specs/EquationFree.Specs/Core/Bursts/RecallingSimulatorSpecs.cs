using EquationFree.Bursts;
using EquationFree.Specs.Core.Coarse;

namespace EquationFree.Specs.Core.Bursts;

public class RecallingSimulatorSpecs
{
    [Test]
    public void Only_the_new_bursts_of_a_batch_are_run_and_the_answers_keep_their_order()
    {
        var inner = LambdaSimulator.Of((time, x) => time * x);
        using var recalling = new RecallingSimulator(inner);

        recalling.Run([At(2), At(4)]);
        var results = recalling.Run([At(1), At(2), At(3), At(4)]);

        Assert.That(results.Select(result => result.Values[0][0]), Is.EqualTo([10.0, 20, 30, 40]));
        Assert.That(inner.Asked.Select(burst => burst.X[0]), Is.EqualTo([2.0, 4, 1, 3]));
    }

    [Test]
    public void A_burst_that_differs_in_anything_is_run()
    {
        var (inner, burst) = (LambdaSimulator.Of((_, x) => x), At(1));
        using var recalling = new RecallingSimulator(inner);
        Burst[] bursts =
        [
            burst,
            At(Math.BitIncrement(1)),
            burst with { Times = [10, 11] },
            burst with { Seed = 1 },
            burst with { Lifting = "skewed" },
            burst with { Reference = new object() },
            burst with { Reference = new object() },
            burst with { Parameters = new Dictionary<string, double> { ["p"] = 1 } },
            burst with { Parameters = new Dictionary<string, double> { ["p"] = 2 } },
            burst with { Parameters = new Dictionary<string, double> { ["q"] = 2 } },
        ];

        foreach (var each in bursts.Concat(bursts))
            recalling.Run([each]);

        Assert.That(inner.Asked, Is.EqualTo(bursts));
    }

    [Test]
    public void A_burst_that_failed_is_tried_again()
    {
        var inner = new LambdaSimulator(_ => BurstResult.Failed("the node was lost"));
        using var recalling = new RecallingSimulator(inner);

        recalling.Run([At(1)]);
        recalling.Run([At(1)]);

        Assert.That(inner.Asked, Has.Count.EqualTo(2));
    }

    [Test]
    public void Old_bursts_are_forgotten_and_all_are_once_it_is_disposed()
    {
        var inner = LambdaSimulator.Of((_, x) => x);
        var recalling = new RecallingSimulator(inner);

        recalling.Run([.. Enumerable.Range(0, 1000).Select(x => At(x))]);
        recalling.Run([At(0), At(999)]);
        recalling.Dispose();
        recalling.Run([At(999)]);
        recalling.Run([At(999)]);

        Assert.That(inner.Asked.Skip(1000).Select(burst => burst.X[0]), Is.EqualTo([0.0, 999, 999]));
    }

    private static Burst At(double x) => new([x], [10]);
}
