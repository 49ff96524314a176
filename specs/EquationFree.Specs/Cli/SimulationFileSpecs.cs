using EquationFree.Specs.Verification.Tables;

namespace EquationFree.Specs.Cli;

/// <summary>The exit status of <c>eqfree compare</c> on pairs of files as simulations write them.</summary>
[Parallelizable(ParallelScope.All)]
public class SimulationFileSpecs
{
    private const string Cases = "case,h,error / coarse,0.1,0.0125 / fine,0.05,0.0031", Log = "Step T / 0 1.4 / 50 0.7";
    private const string Curve = "t,u,w / 0,0,1 / 1,1,2", Timed = Log + " / Loop time 3 s", Slower = Log + " / Loop time 4 s";

    /// <summary>Each of the two is the name of a file in the folder Formats, or else a text.</summary>
    private static void Check(string expected, string actual, string options, int status, string says)
    {
        using var scratch = new Scratch();
        foreach (var (name, given) in new[] { ("a", expected), ("b", actual) })
        {
            if (given.Contains(" / "))
                scratch.Write(name, Text.Lines(given));
            else
                File.Copy(Formats.PathOf(given), scratch.PathOf(name));
        }

        var run = scratch.Run($"compare ~/a ~/b {options}");
        Assert.That(run.Output + run.Error, Does.Contain(says));
        Assert.That(run.Status, Is.EqualTo(status), run.Output);
    }

    [TestCase("long.h5", "long-off.h5", "", 1, "At u[139999]")]
    [TestCase("records.h5", "records-off.h5", "", 1, "At probes.x[0]")]
    [TestCase("masked.nc", "masked-off.nc", "--span-tol 1e-6", 1, "expected 290, actual 305")]
    [TestCase("packed.nc", "packed-off.nc", "--atol 0.2", 0, "at most 0.5 of")]
    [TestCase("packed.nc", "repacked.nc", "--atol 0.01", 0, "Same")]
    [TestCase("packed.nc", "rescaled.nc", "--atol 0.1", 1, "expected 300, actual 305")]
    [TestCase("masked.nc", "classic.nc", "", 0, "Same")]
    [TestCase("masked.nc", "classic.nc", "--strict --ignore @_NCProperties --ignore x", 0, "Same")]
    [TestCase("masked.nc", "turned.nc", "", 1, "At T@_Dimensions: expected '(x)', actual '(y)'")]
    [TestCase("masked.nc", "nan.nc", "", 1, "At T[0]: expected '', actual NaN")]
    [TestCase("mesh.vtu", "mesh-near.vtu", "--rtol 1e-8", 0, "Same")]
    [TestCase("mesh.vtu", "mesh-off.vtk", "--rtol 1e-8", 1, "At point_data/u[2] (the point at 0, 1, 0)")]
    [TestCase("mesh.vtu", "mesh-off.vtk", "--atol u=0.2 --strict", 0, "Same")]
    [TestCase("mesh.vtu", "mesh-off.vtk", "--atol 10", 2, "larger than every number")]
    [TestCase("mesh-plain.vtu", "mesh-text.vtk", "--strict", 0, "Same")]
    [TestCase(Cases, "table.csv.gz", "", 0, "Same: 6 values")]
    [TestCase(Cases, "table.csv.gz", "--text", 0, "Same: 4 values")]
    public void Files_of_arrays(string expected, string actual, string options, int status, string says) =>
        Check(expected, actual, options, status, says);

    [TestCase(Cases, "My report,, / ,, / " + Cases, 0)]
    [TestCase(Cases, "My report,, / Second draft,, / " + Cases, 0)]
    [TestCase("a;b / x;1 / y;2", "Report; / a;b / x;1 / y;2", 0)]
    [TestCase("x, / y,1 / z,2", "w, / y,1 / z,2", 1)]
    [TestCase("   6.10000-212.27966 /    6.20000-212.28566", "6.1 -212.27966 / 6.2 -212.28566", 0)]
    [TestCase("   6.10000-212.27966 /    6.20000-212.28566", "6.1 -212.27966 / 6.2 -212.28567", 1)]
    [TestCase("n x y / 1-0.5E+00-0.1D-01 / 2 0.5E+00 0.577-104", "n,x,y / 1,-0.5,-0.01 / 2,0.5,0.577e-104", 0)]
    [TestCase("     x     y /  99.50 99.50 / 100.50100.25", "x,y / 99.5,99.5 / 100.5,100.25", 0)]
    [TestCase("   i   j    x /    1   2  0.5 /   10-100  0.5", "i,j,x / 1,2,0.5 / 10,-100,0.5", 0)]
    [TestCase("bin n / 0.5-1.5 3 / 1.5-2.5 4", "bin,n / 0.5-1.5,3 / 1.5-2.5,4", 0)]
    [TestCase("# bin n / 0.5-1.5 3 / 1.5-2.5 4", "bin,n / 0.5-1.5,3 / 1.5-2.5,4", 0)]
    [TestCase("x y / 1.5 2.5 / 1.23456 / 3.5 4.5", "x y / 1.5 2.5 / 1.2 3456 / 3.5 4.5", 2)]
    public void Titles_and_columns_that_touch(string expected, string actual, int status) => Check(expected, actual, "", status, "");

    [Test]
    public void Columns_may_begin_to_touch_far_down()
    {
        var rows = string.Concat(Enumerable.Repeat("1.5 -2.5 / ", 1500));
        Check(rows + "1.5-12.5", rows + "1.5 -12.5", "", 0, "Same: 3002 values");
    }

    [Test]
    public void A_log_that_ends_in_a_crash_is_refused(
        [Values(
            "Segmentation fault (core dumped)", "ERROR on proc 0: Out of range atoms", "ERROR: Lost atoms", "forrtl: severe (174): trap",
            "slurmstepd: error: *** JOB 7 CANCELLED ***", "! FATAL: no memory", "ValueError: math domain error", "Terminated",
            "MPI_ABORT was invoked on rank 0", "Bus error", "ERROR STOP 1")] string end,
        [Values("", "--block Step")] string options) => Check(Timed, $"{Log} / {end}", options, 2, "line 4: the table ends in");

    [Test]
    public void These_are_no_crashes(
        [Values("L2 error: 9.5e-1", "Last error: nan", "Terminated normally", "No fatal errors", "Runs killed: 0", "max error: small")]
        string end) =>
        Check(Timed, $"Floating point exception trapping is on / {Log} / {end}", "--block Step", 0, "where the files differ");

    [TestCase(Cases + " / L2 error: 1.5e-3", Cases + " / L2 error: 9.5e-1", "--strict", 1, "expected 0.0015, actual 0.95")]
    [TestCase(Cases + " / L2 error: 1.5e-3", Cases + " / L2 error: 1.5001e-3", "--strict --rtol 1e-3", 0, "at most 0.0667")]
    [TestCase(Cases + " / L2 error: 1.5e-3", Cases + " / L2 error: 9.5e-1", "", 0, "line 4, outside the table, where the files differ")]
    [TestCase("name,value / drag,1.5 /  / " + Cases, "name,value / drag,2.5 /  / " + Cases, "--strict", 1, "expected 1.5, actual 2.5")]
    [TestCase("# a / # b / " + Log, "# b / # a / " + Log, "--strict", 1, "The words differ in line 1")]
    [TestCase("x;u / 1;2 / # error 0,001", "x;u / 1;2 / # error 0,01", "--strict", 1, "The words differ in line 3")]
    [TestCase("error / 0,001", "error / 0,01", "--text", 1, "The words differ in line 2")]
    [TestCase(Timed, Log, "--strict", 1, "only the expected one has 'Loop time 3 s'")]
    [TestCase(Timed, Timed, "", 0, "line 4, outside the table, where the files agree")]
    [TestCase(Timed, Slower, "--strict --block Step", 1, "use --skip")]
    [TestCase(Timed, Slower, "--strict --block Step --skip ^Loop", 0, "line 4, skipped, where the files differ")]
    [TestCase(Log, "Step T / 0 1.4 / slow / slow / 50 0.7 / Killed the helper", "--strict --skip slow|helper", 0, "Same: 4 values")]
    [TestCase(Log, "0 1.4 / 50 0.7", "--strict", 1, "Only the expected table has the header")]
    [TestCase(Log, "Step T / - K / 0 1.4 / 50 0.7", "--strict", 1, "Only the actual table has the units")]
    [TestCase(Curve, "t,u,w / 0,0,1 / 1,1,3", "--curve t,u", 0, "Not compared: 'w'. The files differ there.")]
    [TestCase(Curve, Curve, "--curve t,u --strict", 0, "Not compared: 'w'. The files agree there.")]
    [TestCase(Curve, "t,u,w / 0,0,1 / 1,1,3", "--curve t,u --strict", 1, "Beside the curve, the tables differ in 'w'")]
    [TestCase(Curve, "t,u / 0,0 / 1,1", "--curve t,u --strict", 1, "differ in 'w'")]
    [TestCase(Curve, "t,u,w / 0,0,1 / 1,1,3", "--strict --ignore w --ignore u", 0, "The files differ in 'w'.")]
    public void What_is_not_compared(string expected, string actual, string options, int status, string says) =>
        Check(expected, actual, options, status, says);

    [TestCase("", 0), TestCase("--strict", 1), TestCase("--strict --skip Loop", 0)]
    public void Folders_are_strict_too(string options, int status)
    {
        using var scratch = new Scratch();
        foreach (var (folder, log) in new[] { ("a", Timed), ("b", Slower) })
            scratch.Write($"{folder}/run.log", Text.Lines(log));
        Assert.That(scratch.Run($"compare ~/a ~/b {options}").Status, Is.EqualTo(status));
    }
}
