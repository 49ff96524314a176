using System.Collections.Concurrent;
using System.Text;
using EquationFree.Bursts;
using EquationFree.Simulators.External;
using static EquationFree.Specs.Simulators.External.Workshop;

namespace EquationFree.Specs.Simulators.External;

[Parallelizable(ParallelScope.Children)]
[FixtureLifeCycle(LifeCycle.InstancePerTestCase)]
public sealed class WorkerPoolSpecs : IDisposable
{
    private static readonly string[] Launcher = ["env", "LAUNCHED=1"];

    private readonly Workshop shop = new();

    public void Dispose() => shop.Dispose();

    [Test]
    public void Threads_share_long_lived_workers_and_get_their_own_answers_in_order()
    {
        using (var pool = new WorkerPool(shop.Options("sound") with { Count = 2 }))
        {
            Assert.That(shop.Processes, Is.Empty);
            Parallel.For(0, 8, caller =>
            {
                var x = Enumerable.Range(100 * caller, 25).Select(Convert.ToDouble).ToArray();
                Assert.That(Values(pool.Run(BurstsAt(x))), Is.EqualTo(x.Select(value => 2 * value)));
            });
        }

        Assert.That(shop.Processes, Has.Length.EqualTo(2).And.None.Matches<string>(Programs.IsRunning));
    }

    [Test]
    public void One_thread_keeps_more_workers_busy_than_there_are_cores()
    {
        using var pool = new WorkerPool(shop.Options("meets") with { Count = 6, Timeout = TimeSpan.FromMinutes(1) });
        var company = new Dictionary<string, double> { ["company"] = 6 };

        var results = pool.Run([.. BurstsAt(1, 2, 3, 4, 5, 6).Select(burst => burst with { Parameters = company })]);

        Assert.That(Values(results), Is.EqualTo(new[] { 2, 4, 6, 8, 10, 12 }));
    }

    [TestCase("logs")]
    [TestCase("dies-once")]
    [TestCase("quits")]
    public void The_answers_are_right_although_the_worker(string habit)
    {
        using var pool = new WorkerPool(shop.Options(habit));

        Assert.That(Values(pool.Run(BurstsAt(1, Unlucky, 3, 4))), Is.EqualTo(new[] { 2, 26, 6, 8 }));
    }

    [Test]
    public void An_error_fails_only_its_burst_as_does_a_request_that_is_not_finite()
    {
        using var pool = new WorkerPool(shop.Options("refuses"));

        var errors = pool.Run(BurstsAt(Unlucky, double.NaN, 1)).Select(result => result.Error);

        Assert.That(errors, Is.EqualTo(new[] { "unlucky", "the request holds a value that is not finite", null }));
    }

    [TestCase("dies", "exited with status 3. 3 workers in a row")]
    [TestCase("closes", "closed its output")]
    [TestCase("hangs", "no reply within the timeout of 60 s")]
    [TestCase("buffers", "not flush")]
    [TestCase("flat", "wrong shape: \"values\" must hold 1 list(s)")]
    [TestCase("twice", "nobody asked for")]
    public void A_fault_is_named_with_the_request_and_the_last_words_and_leaves_no_process(string habit, string cause)
    {
        using (var pool = new WorkerPool(shop.Options(habit) with { Timeout = TimeSpan.FromMinutes(1) }))
        {
            var error = Assert.Throws<SimulatorException>(() =>
            {
                pool.Run(BurstsAt(Unlucky));
                Programs.WaitUntil(() => pool.Run([]).Count > 0);
            });

            Assert.That(error.Message, Does.Contain(cause).And.Contain("{\"x\":[13.0],").And.Contain("about to misbehave"));
            Assert.That(() => pool.Run(BurstsAt(1)), Throws.TypeOf<SimulatorException>().With.Message.EqualTo(error.Message));
        }

        Assert.That(shop.Processes, Is.Not.Empty.And.None.Matches<string>(Programs.IsRunning));
    }

    [Test]
    public void A_long_silence_draws_a_notice_and_cancelling_ends_the_worker_and_its_child()
    {
        using var stop = new CancellationTokenSource();
        var notices = new ConcurrentQueue<string>();
        void Notice(string text)
        {
            notices.Enqueue(text);
            Programs.WaitUntil(() => File.Exists(shop.Folder.PathOf("silent")));
            stop.Cancel();
        }

        using (var pool = new WorkerPool(shop.Options("hangs") with { Notice = Notice }))
            Assert.That(() => pool.Run(BurstsAt(Unlucky), stop.Token), Throws.InstanceOf<OperationCanceledException>());

        Assert.That(notices.First(), Does.Contain("has been silent").And.Contain("timeout under [simulator]"));
        Assert.That(shop.Processes, Has.Length.EqualTo(2).And.None.Matches<string>(Programs.IsRunning));
    }

    [Test]
    public void Under_a_launcher_the_next_request_is_sent_before_the_reply_comes()
    {
        using var pool = new WorkerPool(shop.Options("waits-for-next") with { Launcher = Launcher, Timeout = TimeSpan.FromMinutes(1) });

        Assert.That(Values(pool.Run(BurstsAt(1, Unlucky, 3))), Is.EqualTo(new[] { 2, 26, 6 }));
    }

    [Test]
    public void Messages_larger_than_a_pipe_flow_both_ways_at_once()
    {
        using var pool = new WorkerPool(shop.Options("sound") with { Launcher = Launcher });
        var state = new OpaqueState(Encoding.UTF8.GetBytes($"\"{new string('s', 1 << 20)}\""));

        var results = pool.Run([.. BurstsAt(1, 2, 3, 4, 5, 6, 7, 8).Select(burst => burst with { Reference = state })]);

        Assert.That(results.All(result => ((OpaqueState)result.State).Json.SequenceEqual(state.Json)), Is.True);
    }

    [Test]
    public void The_bursts_queued_at_a_lost_worker_are_rerun()
    {
        var notices = new ConcurrentQueue<string>();
        using var pool = new WorkerPool(shop.Options("dies-once") with { Launcher = Launcher, Notice = notices.Enqueue });

        Assert.That(Values(pool.Run(BurstsAt(1, Unlucky, 3, 4, 5))), Is.EqualTo(new[] { 2, 26, 6, 8, 10 }));
        Assert.That(notices, Has.One.Contains("replaced"));
    }

    [Test]
    public void A_launched_worker_that_never_gets_a_slot_holds_nothing_up()
    {
        using var pool = new WorkerPool(shop.Options("queued") with { Launcher = Launcher, Count = 2 });

        Assert.That(Values(pool.Run(BurstsAt(1, 2, 3))), Is.EqualTo(new[] { 2, 4, 6 }));
    }

    [Test]
    public void No_shell_reads_the_command()
    {
        using var pool = new WorkerPool(shop.Options("sound; touch marker $(touch marker)"));

        Assert.That(Values(pool.Run(BurstsAt(1))), Is.EqualTo(new[] { 2 }));
        Assert.That(shop.Folder.PathOf("marker"), Does.Not.Exist);
    }
}
