using System.Globalization;
using System.Xml.Linq;
using EquationFree.Reporting;
using EquationFree.Reporting.Figures;
using EquationFree.Verification;
using EquationFree.Verification.Figures;
using SkiaSharp;

namespace EquationFree.Specs.Reporting;

[Parallelizable]
public class FigureSpecs
{
    private static readonly SKColor Blue = SKColor.Parse("#0072b2");

    [Test]
    public void A_png_shows_the_series_and_the_lettering()
    {
        var panel = SampleStudy.Decay;
        var (drawn, unlabelled) = (Pixels(panel), Pixels(panel with { X = new Axis("") }));
        Assert.That(drawn.Count(pixel => pixel == Blue), Is.GreaterThan(1000));
        Assert.That(drawn.Count(pixel => pixel != SKColors.White),
            Is.GreaterThan(unlabelled.Count(pixel => pixel != SKColors.White) + 100));
    }

    [Test]
    public void An_svg_needs_no_fonts()
    {
        using var scratch = new Scratch();
        FigureRenderer.Save(new Figure("decay", "", SampleStudy.Decay), scratch.PathOf("decay.SVG"));
        var elements = XDocument.Parse(scratch.Read("decay.SVG")).Descendants().Select(element => element.Name.LocalName).ToList();
        Assert.That(elements, Does.Contain("path").And.Not.Contain("text"));
    }

    [Test]
    public void Another_format_is_refused() => Assert.That(
        () => FigureRenderer.Save(new Figure("decay", ""), "decay.pdf"),
        Throws.TypeOf<InputException>().With.Message.Contains(".png or .svg"));

    [TestCase(new double[0])]
    [TestCase(new[] { double.NaN, double.PositiveInfinity, double.NegativeInfinity })]
    [TestCase(new[] { 0.0, 0.0 })]
    [TestCase(new[] { double.MinValue, double.Epsilon, double.MaxValue })]
    [TestCase(new[] { 1.0, 1.0000000000000002 })]
    public void Awkward_values_are_drawn_on_either_kind_of_axis(double[] values)
    {
        var series = new Series("awkward", [.. values.Select(value => (value, value))]) { Errors = values };
        var panel = new Panel(new Axis("x"), new Axis("y", Logarithmic: true), series)
        {
            Annotations = [.. values.Select(value => new Annotation("LP", value, value))],
        };
        Assert.That(Pixels(panel, panel with { X = panel.Y, Y = panel.X }), Has.Some.EqualTo(Palette.Ink.ToSKColor()));
    }

    [TestCase(0.88686, 0.88690, "x", "0.88686 0.88687 0.88688 0.88689 0.88690")]
    [TestCase(0.0, 3e-10, "x / 10^{-10}", "0 0.5 1.0 1.5 2.0 2.5 3.0")]
    [TestCase(0.3322755998, 0.3322756002, "(x − 0.3322756) / 10^{-10}", "−2 −1 0 1 2")]
    public void Narrow_ranges_get_readable_ticks(double from, double to, string label, string ticks)
    {
        var scale = new Scale(new Axis("x"), [from, to]);
        Assert.That((scale.Label, string.Join(' ', scale.Ticks.Select(tick => tick.Text))), Is.EqualTo((label, ticks)));
    }

    [Test]
    public void Each_tick_stands_where_its_value_lies([Values] bool logarithmic)
    {
        var random = new Random(1);
        for (var trial = 0; trial < 200; trial++)
        {
            var from = Math.Pow(10, 3 * random.NextDouble() - 2);
            var scale = new Scale(new Axis("x", logarithmic), [from, from * (1 + Math.Pow(10, 4 * random.NextDouble() - 2))], room: 50);
            var ticks = scale.Ticks.Where(tick => tick.Text is not null).ToList();
            Assert.That(ticks, Has.Count.GreaterThan(1));
            Assert.That(
                ticks.Select(tick => scale.Position(double.Parse(tick.Text.Replace('−', '-'), CultureInfo.InvariantCulture))),
                Is.EqualTo(ticks.Select(tick => tick.Position)).Within(1e-9));
        }
    }

    [Test]
    public void However_many_series_there_are_each_has_its_own_colour([Values(3, 7, 8, 30)] int count) =>
        Assert.That(Palette.For([.. Enumerable.Repeat(new Series(null, []), count)]).Select(colour => colour.ARGB), Is.Unique);

    private static SKColor[] Pixels(params Panel[] panels)
    {
        using var scratch = new Scratch();
        FigureRenderer.Save(new Figure("figure", "", panels), scratch.PathOf("figure.png"));
        using var bitmap = SKBitmap.Decode(scratch.PathOf("figure.png"));
        return bitmap.Pixels;
    }
}
