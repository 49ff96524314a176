namespace EquationFree.Benchmarks.Harness;

/// <summary>One comparison with a peer. Every subclass in this assembly is found, and can be chosen by its name.</summary>
internal abstract class Benchmark(string name)
{
    public string Name => name;

    public static List<Benchmark> All() => [.. typeof(Benchmark).Assembly.GetTypes()
        .Where(type => type.IsSubclassOf(typeof(Benchmark)))
        .Select(type => (Benchmark)Activator.CreateInstance(type)!)
        .OrderBy(benchmark => benchmark.Name, StringComparer.Ordinal)];

    /// <summary>Measures. A contender whose answer is wrong gets no time: that is an InputException, as is a missing peer.</summary>
    public abstract IEnumerable<Row> Run(Bench bench);
}
