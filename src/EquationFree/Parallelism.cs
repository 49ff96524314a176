using System.Runtime.ExceptionServices;

namespace EquationFree;

internal static class Parallelism
{
    /// <summary>
    /// Maps the items, in their order, on the threads of the current task scheduler: whoever starts the work decides how many cores
    /// all nested loops share.
    /// </summary>
    public static TResult[] SelectInParallel<T, TResult>(this IReadOnlyList<T> items, Func<T, TResult> map, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        if (items.Count == 1)
            return [map(items[0])];
        var results = new TResult[items.Count];
        var options = new ParallelOptions { TaskScheduler = TaskScheduler.Current, CancellationToken = cancellation };
        try
        {
            Parallel.For(0, items.Count, options, i => results[i] = map(items[i]));
        }
        catch (AggregateException errors)
        {
            ExceptionDispatchInfo.Throw(errors.InnerExceptions[0]);
        }

        return results;
    }
}
