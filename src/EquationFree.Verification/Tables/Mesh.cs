namespace EquationFree.Verification.Tables;

/// <summary>The names of a mesh's arrays, which are the same for every form of VTK, and where its points and cells lie.</summary>
internal sealed class Mesh(Table table, string piece)
{
    public const string PointData = "point_data/", CellData = "cell_data/", FieldData = "field_data/";
    public const string Points = "points", Cells = "cells/", Offsets = "offsets", Connectivity = "connectivity", Types = "types";
    public const string Dimensions = "dimensions", Origin = "origin", Spacing = "spacing", Direction = "direction";

    private const int Axes = 3;

    /// <summary>The kinds of cell of polygonal data, in the order in which they are numbered.</summary>
    public static IReadOnlyList<string> Polygonal { get; } = ["verts/", "lines/", "polys/", "strips/"];

    public static string Coordinates(int axis) => $"coordinates/{"xyz"[axis]}";

    /// <summary>What the names in a piece start with. Those in the first have nothing in front.</summary>
    public static string Piece(int index) => index == 0 ? "" : Invariant($"piece{index + 1}/");

    /// <summary>Whether an array counts or numbers things, so that no tolerance applies to it.</summary>
    public static bool IsTopology(string array) => Split(array).Name is var name
        && (name == Dimensions || Polygonal.Append(Cells).Any(cells => name.StartsWith(cells, StringComparison.Ordinal)));

    /// <summary>Whether an array holds the data of that name, on the points, on the cells or of the whole.</summary>
    public static bool IsDataNamed(string array, string name) =>
        Split(array).Name is var own && (own == PointData + name || own == CellData + name || own == FieldData + name);

    /// <summary>Tells, for each value of an array, where in space it is; null if the array is not on a mesh's points or cells.</summary>
    public static Func<int, string?>? Places(Table table, Column array)
    {
        var (piece, name) = Split(array.Name);
        var isOnPoints = name.StartsWith(PointData, StringComparison.Ordinal);
        if (!table.Origin.IsMesh || !(isOnPoints || name.StartsWith(CellData, StringComparison.Ordinal)))
            return null;
        var (mesh, components) = (new Mesh(table, piece), array.Shape is [_, var width] ? width : 1);
        return value => isOnPoints
            ? mesh.Middle("the point at", [value / components])
            : mesh.Middle("the cell around", mesh.Corners(value / components));
    }

    /// <summary>The place of a point of an image, whose axes are turned by a matrix if it has one.</summary>
    public static double[] OnImage(IList<double> origin, IList<double> spacing, IList<double> direction, int[] index)
    {
        var position = origin.ToArray();
        for (var row = 0; row < Axes; row++)
        {
            for (var axis = 0; axis < Axes; axis++)
                position[row] += (direction.Count > 0 ? direction[Axes * row + axis] : row == axis ? 1 : 0) * spacing[axis] * index[axis];
        }

        return position;
    }

    private static (string Piece, string Name) Split(string array)
    {
        var length = array.StartsWith("piece", StringComparison.Ordinal) ? array.IndexOf('/') + 1 : 0;
        return (array[..length], array[length..]);
    }

    private ArraySegment<double> Array(string name) =>
        table.Columns.Concat(table.Arrays).FirstOrDefault(array => array.Name == piece + name)?.Values ?? ArraySegment<double>.Empty;

    private string? Middle(string what, IEnumerable<int> points)
    {
        var positions = points.Select(Position).ToList();
        if (positions.Count == 0 || positions.Exists(position => position.Length != Axes))
            return null;
        var middle = Enumerable.Range(0, Axes).Select(axis => Invariant($"{positions.Average(position => position[axis]):g6}"));
        return $"{what} {string.Join(", ", middle)}";
    }

    private double[] Position(int point)
    {
        if (Array(Points) is { Count: > 0 } points)
            return [.. points.Skip(Axes * point).Take(Axes)];
        if (Array(Dimensions) is not [>= 1 and var nx, >= 1 and var ny, _])
            return [];
        int[] index = [point % (int)nx, point / (int)nx % (int)ny, point / (int)(nx * ny)];
        var (origin, spacing, direction) = (Array(Origin), Array(Spacing), Array(Direction));
        return origin.Count == 0
            ? [.. index.Select((step, axis) => Array(Coordinates(axis)).ElementAtOrDefault(step))]
            : OnImage(origin, spacing, direction, index);
    }

    /// <summary>A cell's points or, in a grid, two at opposite corners.</summary>
    private IEnumerable<int> Corners(int cell)
    {
        if (Array(Dimensions) is [_, _, _] dimensions)
        {
            var (first, last, stride) = (0, 0, 1);
            foreach (var length in dimensions.Select(length => (int)length))
            {
                cell = Math.DivRem(cell, Math.Max(1, length - 1), out var step);
                (first, last, stride) = (first + stride * step, last + stride * Math.Min(step + 1, length - 1), stride * length);
            }

            return [first, last];
        }

        foreach (var kind in Polygonal.Prepend(Cells))
        {
            var (ends, members) = (Array(kind + Offsets), Array(kind + Connectivity));
            if (cell < ends.Count)
                return members.Take((int)ends[cell]).Skip(cell == 0 ? 0 : (int)ends[cell - 1]).Select(point => (int)point);
            cell -= ends.Count;
        }

        return [];
    }
}
