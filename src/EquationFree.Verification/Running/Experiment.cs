namespace EquationFree.Verification.Running;

/// <summary>A computation that records quantities, tables and figures. In a run it happens once, and only if a claim needs it.</summary>
public class Experiment
{
    /// <summary>Defines an experiment that starts when those it <paramref name="needs"/> have finished.</summary>
    public Experiment(string name, Action<Notebook> run, params IReadOnlyList<Experiment> needs)
        : this(name, needs, notebook =>
        {
            run(notebook);
            return null;
        })
    {
    }

    private protected Experiment(string name, IReadOnlyList<Experiment> needs, Func<Notebook, object?> run) =>
        (Name, Needs, Run) = (name, needs, run);

    /// <summary>What progress lines call it.</summary>
    public string Name { get; }

    /// <summary>Whether, as one of a study's own experiments, it is part of a partial run too.</summary>
    internal bool IsInEveryRun { get; init; }

    /// <summary>Whether it is bookkeeping, of which progress says nothing.</summary>
    internal bool IsQuiet { get => field || IsInEveryRun; init; }

    internal IReadOnlyList<Experiment> Needs { get; }

    internal Func<Notebook, object?> Run { get; }
}

/// <summary>An experiment whose result others build on, through <see cref="Notebook.ResultOf{T}"/>.</summary>
public sealed class Experiment<T>(string name, Func<Notebook, T> run, params IReadOnlyList<Experiment> needs)
    : Experiment(name, needs, notebook => run(notebook));
