using System.Reflection;
using PureHDF;
using PureHDF.VOL.Native;

namespace EquationFree.Verification.Tables.Arrays;

/// <summary>
/// What PureHDF knows but does not show, and what it gets wrong without a word. Its version is pinned, and the tests read a file that
/// needs each member here.
/// </summary>
internal static class Hdf5Internals
{
    private const BindingFlags Any = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic;

    public static bool IsBigEndian(IH5DataType number) => $"{Member(number, "_dataType", "BitField", "ByteOrder")}" == "BigEndian";

    public static byte[] BytesOf(IH5Attribute attribute) => ((Memory<byte>)Member(attribute, "Message", "InputData")!).ToArray();

    public static byte[] BytesOf(NativeDataset dataset) => dataset.Read<byte[]>(new H5DatasetAccess(ChunkCache: new CopiedChunks()));

    public static string[] StringsOf(NativeDataset dataset) => dataset.Read<string[]>(new H5DatasetAccess(ChunkCache: new CopiedChunks()));

    public static bool IsStoredElsewhere(NativeDataset dataset) =>
        dataset.Layout.Class == H5DataLayoutClass.VirtualStorage || Member(dataset, "InternalExternalFileList") is not null;

    /// <summary>
    /// Whether PureHDF would mix up the chunks. The newest layout numbers them by the greatest shape that the dataset may take, unless
    /// two axes are unlimited, and PureHDF by the present shape.
    /// </summary>
    public static bool WouldMisplaceChunks(NativeDataset dataset) =>
        dataset.Layout.Class == H5DataLayoutClass.Chunked && Member(dataset, "InternalDataLayout")!.GetType().Name == "DataLayoutMessage4"
        && dataset.Space.MaxDimensions.Count(length => length == ulong.MaxValue) < 2
        && !dataset.Space.MaxDimensions.Skip(1).SequenceEqual(dataset.Space.Dimensions.Skip(1));

    private static object? Member(object owner, params string[] path) => path.Aggregate<string, object?>(owner, (each, name) =>
        each!.GetType().GetProperty(name, Any) is { } property
            ? property.GetValue(each)
            : each.GetType().GetField(name, Any)!.GetValue(each));

    /// <summary>PureHDF's own cache keeps a checksummed chunk in a buffer that the next chunk overwrites.</summary>
    private sealed class CopiedChunks : IReadingChunkCache
    {
        private readonly Dictionary<ulong, byte[]> chunks = [];

        public Memory<byte> GetChunk(ulong chunkIndex, Func<Memory<byte>> chunkReader)
        {
            if (!chunks.TryGetValue(chunkIndex, out var chunk))
                chunks[chunkIndex] = chunk = chunkReader().ToArray();
            return chunk;
        }
    }
}
