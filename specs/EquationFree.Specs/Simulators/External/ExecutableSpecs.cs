using EquationFree.Simulators.External;

namespace EquationFree.Specs.Simulators.External;

[Parallelizable]
public class ExecutableSpecs
{
    private const string Usual = ".COM;.EXE;.BAT;.CMD;.VBS;.JS;.PY";

    [TestCase("octave", Usual, "octave.com octave.exe octave.bat octave.cmd")]
    [TestCase("octave", "", "octave.com octave.exe octave.bat octave.cmd")]
    [TestCase("octave", ".CMD; .EXE;", "octave.cmd octave.exe")]
    [TestCase("Model.EXE", ".CMD", "Model.EXE")]
    [TestCase("python3.11", ".EXE", "python3.11.exe python3.11")]
    [TestCase("./model", ".EXE", "./model.exe ./model")]
    public void Windows_tries_the_endings_of_PATHEXT_that_it_can_start(string program, string pathExt, string names) =>
        Assert.That(Executable.WindowsEndings(program, pathExt).Select(ending => program + ending), Is.EqualTo(names.Split(' ')));
}
