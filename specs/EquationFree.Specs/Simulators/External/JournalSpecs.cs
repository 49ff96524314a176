using EquationFree.Bursts;
using EquationFree.Simulators.External;
using static EquationFree.Specs.Simulators.External.Workshop;

namespace EquationFree.Specs.Simulators.External;

[Parallelizable(ParallelScope.Children)]
[FixtureLifeCycle(LifeCycle.InstancePerTestCase)]
public sealed class JournalSpecs : IDisposable
{
    private static readonly Dictionary<string, string> Settings = new() { ["command"] = "one" };

    private readonly Workshop shop = new();

    private string File => shop.Folder.PathOf("journal");

    public void Dispose() => shop.Dispose();

    [Test]
    public void Bursts_that_finished_in_a_batch_that_did_not_are_not_run_again()
    {
        Assert.That(() => Run("flat", resume: false, 1, 2, Unlucky), Throws.TypeOf<SimulatorException>());

        Assert.That(Run("sound", resume: true, Unlucky, 2, 1), Is.EqualTo(new[] { 26, 4, 2 }));
        Assert.That(shop.Requests, Is.EqualTo(new[] { "1.0", "2.0", "13.0", "13.0" }));
    }

    [Test]
    public void A_torn_last_line_and_a_damaged_one_are_run_again_once()
    {
        Run("sound", resume: false, 1, 2, 3);
        shop.Folder.Write("journal", shop.Folder.Read("journal").Replace("[[2.0]]", "[\0\0\0")[..^20]);

        Run("sound", resume: true, 1, 2, 3);

        Assert.That(Run("sound", resume: true, 1, 2, 3), Is.EqualTo(new[] { 2, 4, 6 }));
        Assert.That(shop.Requests, Is.EqualTo(new[] { "1.0", "2.0", "3.0", "1.0", "3.0" }));
    }

    [Test]
    public void A_simulator_that_ignores_its_seed_shows_its_noise_and_is_replayed_exactly()
    {
        var first = Run("ignores-seed", resume: false, 1, 1, 1);

        Assert.That(first, Is.Unique);
        Assert.That(Run("ignores-seed", resume: true, 1, 1, 1), Is.EqualTo(first));
    }

    [Test]
    public void A_finished_burst_is_not_repeated_within_a_run_either()
    {
        using var journal = new Journal(File, Settings, resume: false);
        using var pool = new WorkerPool(shop.Options("sound"));
        var simulator = new JournalledSimulator(pool, journal);

        simulator.Run(BurstsAt(1, 2));

        Assert.That(Values(simulator.Run(BurstsAt(2, 3, 1))), Is.EqualTo(new[] { 4, 6, 2 }));
        Assert.That(shop.Requests, Has.Length.EqualTo(3));
    }

    [Test]
    public void A_run_that_does_not_resume_uses_nothing_and_puts_the_old_journal_aside()
    {
        Run("sound", resume: false, 1);
        var old = shop.Folder.Read("journal");

        Run("sound", resume: false, 1, 2);

        Assert.That(shop.Requests, Has.Length.EqualTo(3));
        Assert.That(shop.Folder.Read("journal.previous"), Is.EqualTo(old));
    }

    [TestCase("""{"format":1,"settings":{"command":"two"}}""", "command was two and is now one")]
    [TestCase("""{"format":1,"settings":{"command":"one","p":"3"}}""", "p was 3 and is now absent")]
    [TestCase("""{"format":3}""", "later release")]
    [TestCase("t,u", "not a journal")]
    public void Another_journal_is_refused_and_left_as_it_is(string header, string cause)
    {
        shop.Folder.Write("journal", header + "\n");

        Assert.That(() => new Journal(File, Settings, resume: true), Throws.TypeOf<InvalidDataException>().With.Message.Contains(cause));
        Assert.That(shop.Folder.Read("journal"), Is.EqualTo(header + "\n"));
    }

    [Test]
    public void Two_runs_cannot_share_a_journal()
    {
        using var first = new Journal(File, Settings, resume: false);

        Assert.That(() => new Journal(File, Settings, resume: false), Throws.InstanceOf<IOException>());
    }

    private double[] Run(string habit, bool resume, params double[] x)
    {
        using var journal = new Journal(File, Settings, resume);
        using var pool = new WorkerPool(shop.Options(habit));
        return Values(new JournalledSimulator(pool, journal).Run(BurstsAt(x)));
    }
}
