namespace EquationFree.Verification.Tables.Arrays.Hdf5;

/// <summary>An object, by its file and the address of its header.</summary>
internal sealed record Place(Hdf5Storage File, long Address);

/// <summary>Follows links to their objects, in this file and in others.</summary>
internal sealed class LinkResolver(ArraySet arrays)
{
    /// <summary>HDF5's own limit on the soft and external links that one lookup may pass.</summary>
    private const int MostHops = 16;

    private readonly Dictionary<string, Hdf5Storage> files = [];
    private readonly Dictionary<Place, ILookup<string, Link>> groups = [];
    private int hops;

    public Place Resolve(Place group, Link link)
    {
        hops = 0;
        return Follow(group, link);
    }

    private static InvalidDataException Dangling() => new("this link leads nowhere");

    private Place Follow(Place group, Link link)
    {
        if (link.Path is null)
            return link.Address == Hdf5Storage.Undefined ? throw Dangling() : group with { Address = link.Address };
        hops++;
        if (hops > MostHops)
            throw new InvalidDataException("links lead in a circle");
        var file = link.OtherFile is null ? group.File : Open(Path.Combine(Path.GetDirectoryName(group.File.Path) ?? "", link.OtherFile));
        var place = link.OtherFile is not null || link.Path.StartsWith('/') ? new Place(file, file.Root) : group;
        foreach (var name in link.Path.Split('/').Where(name => name is not ("" or ".")))
            place = Follow(place, Members(place)[name].FirstOrDefault() ?? throw Dangling());
        return place;
    }

    private ILookup<string, Link> Members(Place group)
    {
        if (!groups.TryGetValue(group, out var members))
            groups[group] = members = (Links.Of(new ObjectHeader(group.File, group.Address)) ?? []).ToLookup(link => link.Name);
        return members;
    }

    private Hdf5Storage Open(string path)
    {
        if (files.TryGetValue(path, out var open))
            return open;

        // A device or a pipe has no length, and might never end.
        if (new FileInfo(path) is not { Exists: true, Length: > 0 and var length })
            throw Dangling();
        arrays.ClaimBytes(arrays.Current, length);
        return files[path] = new Hdf5Storage(File.ReadAllBytes(path), path);
    }
}
