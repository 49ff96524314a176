using EquationFree.Studies.Files;
using EquationFree.Verification;

namespace EquationFree.Specs.Studies.Files;

[Parallelizable]
public class TomlEdgeSpecs
{
    [TestCase("format = 0xFFFFFFFFFFFFFFFF", "too large"), TestCase("title = \"\"", "'title' is empty")]
    [TestCase("title = \"a \uFFFD b\"", "an earlier conversion")]
    public void A_value_that_cannot_be_used_is_called_what_it_is(string text, string complaint)
    {
        using var folder = new Scratch();

        Assert.That(
            () => StudyFile.Load(folder.Write("study.toml", text)), Throws.TypeOf<InputException>().With.Message.Contains(complaint));
    }
}
