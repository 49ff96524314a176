using System.Globalization;

namespace EquationFree.Verification.Running;

/// <summary>Schedules a study's experiments: each once, after those it needs, on a limited number of threads.</summary>
internal sealed class StudyRunner(RunOptions options, int total, CancellationTokenSource stop)
{
    private int finished;

    public static StudyResult Run(Study study, RunOptions options, CancellationToken cancellation)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(options.Jobs, 1);
        if (study.Claims.CountBy(claim => claim.Id).FirstOrDefault(id => id.Value > 1).Key is { } repeated)
            throw new InputException($"Two claims have the id '{repeated}'.");
        var claims = study.Claims.Where(options.Selects).ToList();
        var wanted = study.Experiments.Where(experiment => options.Only is null || (experiment.IsInEveryRun && claims.Count > 0))
            .Concat(claims.Select(claim => claim.Experiment));
        var experiments = wanted.SelectMany(NeedsFirst).Distinct().ToList();

        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var notebooks = new StudyRunner(options, experiments.Count(experiment => !experiment.IsQuiet), stop).Run(experiments);
        cancellation.ThrowIfCancellationRequested();
        return new StudyResult(study, options, claims, notebooks);
    }

    private static IEnumerable<Experiment> NeedsFirst(Experiment experiment) => experiment.Needs.SelectMany(NeedsFirst).Append(experiment);

    private OrderedDictionary<Experiment, Notebook> Run(List<Experiment> experiments)
    {
        // Parallel loops inside an experiment inherit this scheduler, so one limit holds for the whole run.
        var scheduler = new ConcurrentExclusiveSchedulerPair(TaskScheduler.Default, options.Jobs).ConcurrentScheduler;
        var notebooks = new OrderedDictionary<Experiment, Notebook>();
        var tasks = new Dictionary<Experiment, Task>();
        foreach (var experiment in experiments)
        {
            var needs = experiment.Needs.Distinct().ToDictionary(need => need, need => notebooks[need]);
            var notebook = notebooks[experiment] = new Notebook(needs, message => Report(experiment, message), stop.Token);
            tasks[experiment] = Task.WhenAll(needs.Keys.Select(need => tasks[need]))
                .ContinueWith(_ => Perform(experiment, notebook, needs.Values), stop.Token, TaskContinuationOptions.None, scheduler);
        }

        Task.WhenAll(tasks.Values).GetAwaiter().GetResult();
        return notebooks;
    }

    private void Perform(Experiment experiment, Notebook notebook, IEnumerable<Notebook> needs)
    {
        CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
        Report(experiment, "started");
        try
        {
            if (needs.FirstOrDefault(need => need.Failure is not null) is { Failure: { } inherited })
                notebook.Fail(inherited);
            else
                notebook.Result = experiment.Run(notebook);
        }
        catch (Exception error) when (error is InputException || error.GetBaseException() is OutOfMemoryException)
        {
            stop.Cancel();
            throw;
        }
        catch (Exception error)
        {
            // One experiment's fault must not cost the others their results. It fails the run, and the report says why.
            notebook.Fail($"{experiment.Name}: {error.GetBaseException().Message}");
        }

        Interlocked.Add(ref finished, experiment.IsQuiet ? 0 : 1);
        Report(experiment, notebook.Failure is null ? "done" : "failed", notebook.Done);
    }

    private void Report(Experiment experiment, string message, string? detail = null)
    {
        if (!stop.IsCancellationRequested && !experiment.IsQuiet)
            options.Progress?.Invoke(new RunProgress(Volatile.Read(ref finished), total, experiment.Name, message) { Detail = detail });
    }
}
