using System.Text;
using System.Xml;

namespace EquationFree.Verification.Tables.Arrays.Vtk;

/// <summary>An element of an XML file, with the text that stands directly in it.</summary>
internal sealed class Element(string name)
{
    private readonly List<string> pieces = [];

    public string Name => name;

    public Dictionary<string, string> Attributes { get; } = [];

    public List<Element> Children { get; } = [];

    /// <summary>The text, as UTF-8.</summary>
    public byte[] Text => Encoding.UTF8.GetBytes(string.Concat(pieces));

    public string? this[string attribute] => Attributes.GetValueOrDefault(attribute);

    public IEnumerable<Element> Descendants => Children.SelectMany(child => child.Descendants.Prepend(child));

    /// <summary>Reads a document within the limits. It may have no DTD, so nothing in it expands or is fetched.</summary>
    public static Element Parse(byte[] xml)
    {
        // Each array may have a few elements of information in it.
        const int MostElements = 10 * Limits.Arrays;
        var (open, count) = (new List<Element> { new("") }, 0);
        try
        {
            using var reader = XmlReader.Create(new MemoryStream(xml), new XmlReaderSettings { DtdProcessing = DtdProcessing.Prohibit });
            while (reader.Read())
            {
                count += reader.NodeType == XmlNodeType.Whitespace ? 0 : 1;
                if (reader.Depth > Limits.Depth || count > MostElements)
                    throw new InvalidDataException(Invariant($"its XML has over {MostElements:n0} parts or {Limits.Depth} levels"));
                open.RemoveRange(reader.Depth + 1, open.Count - reader.Depth - 1);
                Take(reader, open);
            }
        }
        catch (XmlException error)
        {
            var fault = Invariant($"its XML is not well formed at line {error.LineNumber}, or has a DTD");
            throw new InvalidDataException($"the file is cut short or damaged: {fault}", error);
        }

        return open[0].Children[0];
    }

    private static void Take(XmlReader reader, List<Element> open)
    {
        if (reader.NodeType is XmlNodeType.Text or XmlNodeType.CDATA)
            open[^1].pieces.Add(reader.Value);
        if (reader.NodeType != XmlNodeType.Element)
            return;
        var element = new Element(reader.Name);
        while (reader.MoveToNextAttribute())
            element.Attributes[reader.Name] = reader.Value;
        open[^1].Children.Add(element);
        open.Add(element);
    }
}
