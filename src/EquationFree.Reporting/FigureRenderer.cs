using EquationFree.Reporting.Figures;
using EquationFree.Verification;
using EquationFree.Verification.Figures;

namespace EquationFree.Reporting;

/// <summary>Draws figures. It needs no installed fonts, and neither does whoever looks at them.</summary>
public static class FigureRenderer
{
    /// <summary>Saves a figure as PNG or SVG, according to the extension of <paramref name="path"/>.</summary>
    /// <exception cref="InputException">The extension is another, or the file cannot be written.</exception>
    public static void Save(Figure figure, string path)
    {
        var extension = Path.GetExtension(path).ToUpperInvariant();
        if (extension is not (".PNG" or ".SVG"))
            throw new InputException($"{path}: the name of a plot must end in .png or .svg.");
        using var drawing = new FigureDrawing(figure);
        WholeFile.Write(path, extension == ".SVG" ? drawing.Svg() : drawing.Whole().Png);
    }
}
