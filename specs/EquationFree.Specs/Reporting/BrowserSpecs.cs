using EquationFree.Reporting;
using PuppeteerSharp;

namespace EquationFree.Specs.Reporting;

/// <summary>
/// Opens a report in the browser that EQFREE_BROWSER names, and is skipped without one. EQFREE_REPORT names a report.html to open in
/// place of the sample.
/// </summary>
[Category("Browser")]
public class BrowserSpecs
{
    private static readonly string[] Offline =
    [
        "--disable-gpu", "--disable-quic", "--no-first-run",
        "--disable-background-networking", "--disable-component-update", "--disable-sync",
    ];

    [Test]
    public async Task The_report_is_whole_and_legible_offline_on_wide_and_narrow_screens()
    {
        var executable = Environment.GetEnvironmentVariable("EQFREE_BROWSER");
        if (string.IsNullOrEmpty(executable))
            Assert.Ignore("Set EQFREE_BROWSER to the path of Chromium or Chrome.");

        // A copy on its own, with no figures beside it.
        using var scratch = new Scratch();
        Report.Write(SampleStudy.Create().Run(), scratch.PathOf("sample"));
        File.Copy(Environment.GetEnvironmentVariable("EQFREE_REPORT") ?? scratch.PathOf("sample/report.html"),
            scratch.PathOf("alone.html"));

        await using var browser = await Puppeteer.LaunchAsync(new LaunchOptions
        {
            ExecutablePath = executable,
            Args = Environment.IsPrivilegedProcess ? [.. Offline, "--no-sandbox"] : Offline,
            Timeout = 120_000,
        });
        await using var page = await browser.NewPageAsync();
        var trouble = new System.Collections.Concurrent.ConcurrentQueue<string>();
        page.Console += (_, console) => trouble.Enqueue(console.Message.Text);
        page.RequestFailed += (_, failed) => trouble.Enqueue(failed.Request.Url);
        await page.GoToAsync(new Uri(scratch.PathOf("alone.html")).AbsoluteUri);

        foreach (var width in new[] { 1440, 800, 360 })
        {
            await page.SetViewportAsync(new ViewPortOptions { Width = width, Height = 800 });
            Assert.That(await Measure("document.documentElement.scrollWidth"), Is.LessThanOrEqualTo(width), "The page scrolls sideways.");

            // The first screen holds the verdict, and the figure too where there is room for it beside that.
            var opening = width >= 800 ? ".summary" : ".conclusion";
            Assert.That(await Measure($"document.querySelector('{opening}').getBoundingClientRect().bottom"), Is.InRange(1, 800));
            var images =
                await page.EvaluateExpressionAsync<double[]>("[...document.images].map(image => image.naturalWidth && image.width)");
            Assert.That(images, Is.Not.Empty.And.All.InRange(300, width), "A panel is broken or too small to read.");
        }

        await page.ClickAsync(".claim a[href^='#figure-']");
        Assert.That(await Measure("document.querySelector('figure:target').getBoundingClientRect().top"), Is.InRange(0, 400));
        Assert.That(trouble, Is.Empty);

        Task<double> Measure(string expression) => page.EvaluateExpressionAsync<double>(expression);
    }
}
