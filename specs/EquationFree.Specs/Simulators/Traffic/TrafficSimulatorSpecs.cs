using EquationFree.Bursts;
using EquationFree.Simulators.Traffic;

namespace EquationFree.Specs.Simulators.Traffic;

[Parallelizable(ParallelScope.All)]
public class TrafficSimulatorSpecs
{
    private static readonly TrafficSimulator Traffic = new();

    [Test]
    public void The_standard_burst_is_right_to_1e_7_by_default()
    {
        var burst =
            new Burst([0.21392220984368776], [2300]) { Lifting = "sine", Parameters = new Dictionary<string, double> { ["v0"] = 0.9 } };

        Assert.That(Traffic.Run(burst).Values[0][0], Is.EqualTo(0.2442997656).Within(1e-7));
    }

    [TestCase("default", 0.16), TestCase("uniform-speed", 0.16), TestCase("sine", 0.2)]
    public void A_lifting_restricts_to_sigma_and_the_papers_to_p_times_sigma(string lifting, double restricted)
    {
        var burst =
            new Burst([0.2], [0]) { Lifting = lifting, Parameters = new Dictionary<string, double> { ["p"] = 0.8, ["length"] = 66 } };
        var result = Traffic.Run(burst);

        Assert.That(result.Values[0][0], Is.EqualTo(restricted).Within(1e-14));
        Assert.That(((double[])result.State)[..60].Sum(), Is.EqualTo(66).Within(1e-11));
        Assert.That(((double[])result.State)[60..].Distinct().Count() == 1, Is.EqualTo(lifting == "uniform-speed"));
    }

    [Test]
    public void The_papers_lifting_keeps_the_shape_of_its_reference()
    {
        var reference = (double[])Traffic.Run(new Burst([0.3], [500])).State;
        var lifted = (double[])Traffic.Run(new Burst([new Ring().Sigma(reference) / 2], [0]) { Reference = reference }).State;

        Assert.That(lifted[..60], Is.EqualTo(reference[..60].Select(headway => (1 + headway) / 2)).Within(1e-12));
    }

    [Test]
    public void Without_a_reference_it_grows_a_jam_of_its_own()
    {
        var burst = new Burst([0.33], [300]);
        var settledJam = Traffic.Run(new Burst([0.33], [1e5]) { Lifting = "sine" }).State;
        double Miss(Burst other) =>
            Math.Abs(Traffic.Run(other).Values[0][0] - Traffic.Run(burst with { Reference = settledJam }).Values[0][0]);

        Assert.That(Miss(burst), Is.LessThan(Miss(burst with { Lifting = "sine" }) / 100));
    }

    [TestCase("v00", 1, "no parameter 'v00'"), TestCase("cars", 60.5, "whole number"), TestCase("cars", 1e9, "whole number")]
    [TestCase("length", 0, "positive"), TestCase("h", double.NaN, "not finite"), TestCase("inverse_tau", 1e12, "steps")]
    public void A_bad_parameter_fails_the_burst_with_its_cause(string name, double value, string cause)
    {
        var burst = new Burst([0.2], [100]) { Parameters = new Dictionary<string, double> { [name] = value } };

        Assert.That(Traffic.Run(burst).Error, Does.Contain(cause));
    }

    [Test]
    public void A_bad_request_fails_the_burst_with_its_cause()
    {
        Assert.That(Traffic.Run(new Burst([-0.2], [1])).Error, Does.Contain("not negative"));
        Assert.That(Traffic.Run(new Burst([0.2], [2, 1])).Error, Does.Contain("ascend"));
        Assert.That(Traffic.Run(new Burst([0.2], [1]) { Lifting = "cosine" }).Error, Does.Contain("no lifting 'cosine'"));
        Assert.That(Traffic.Run(new Burst([0.2], [1]) { Reference = new double[7] }).Error, Does.Contain("120 headways and speeds"));
    }
}
