using EquationFree.Solving;

namespace EquationFree.Fitting;

/// <summary>An ellipsoid of positions. In its local coordinates it is the unit ball.</summary>
internal sealed class Region
{
    /// <summary>A point outside the bounds is drawn again so many times, and then moved onto them, where runs are wanted too.</summary>
    private const int Redraws = 2;

    private readonly double[][] inverse;
    private readonly double[] extents;

    /// <param name="space">The positions.</param>
    /// <param name="centre">The centre.</param>
    /// <param name="axes">The half-axes, as columns of offsets. They are cut to the widest that the space allows.</param>
    public Region(Space space, double[] centre, Matrix axes)
    {
        var cuts = axes.RowNorms(2).MapIndexed((i, extent) => Math.Min(1, space.Widest(i) / extent));
        (Space, Centre, Axes) = (space, centre, axes.MapIndexed((i, _, value) => value * cuts[i]));
        (Extents, inverse) = (Axes.RowNorms(2), Axes.Inverse().ToRowArrays());
        extents = [.. Extents];
    }

    public Space Space { get; }

    public double[] Centre { get; }

    public Matrix Axes { get; }

    /// <summary>The greatest offset in each coordinate.</summary>
    public Vector Extents { get; }

    public static Region About(Space space, double[] centre) =>
        new(space, centre, Matrix.Build.DenseOfDiagonalArray([.. centre.Select((_, i) => space.FirstWidth(centre, i))]));

    public double[] Local(double[] position) => LocalOffset(Space.Offset(Centre, position));

    public double[] LocalOffset(double[] offset)
    {
        var local = new double[offset.Length];
        for (var i = 0; i < local.Length; i++)
            local[i] = offset.Dot(inverse[i]);
        return local;
    }

    /// <summary>The length, in local coordinates, of a small change of a position.</summary>
    public double Length(double[] position, Vector change) =>
        LocalOffset([.. change.Select((value, i) => value / Space.Unit(position, i))]).ToVector().L2Norm();

    /// <summary>The distance of a position from the centre, which is 1 on the surface.</summary>
    public double Radius(double[] position)
    {
        var local = Local(position);
        return Math.Sqrt(local.Dot(local));
    }

    /// <summary>Whether a position lies within a radius of at most 1. Most lie far outside, which one coordinate shows quickly.</summary>
    public bool Holds(double[] position, double radius = 1)
    {
        for (var i = 0; i < position.Length; i++)
        {
            if (Math.Abs(Space.Offset(Centre, position, i)) >= radius * extents[i])
                return false;
        }

        return Radius(position) < radius;
    }

    /// <summary>A bump that is 1 at the centre and 0 outside, with three continuous derivatives.</summary>
    public double Bump(double[] position)
    {
        var depth = Holds(position) ? 1 - Math.Pow(Radius(position), 2) : 0;
        return depth * depth * depth * depth;
    }

    /// <summary>The half-widths at a position, in the coordinates' own units.</summary>
    public Vector WidthsAt(double[] position) => Extents.MapIndexed((i, extent) => extent * Space.Unit(position, i));

    public Region MovedTo(double[] centre) => new(Space, centre, Axes);

    public Region Scaled(double factor) => new(Space, Centre, Axes * factor);

    /// <summary>The region with each coordinate's offsets times a factor.</summary>
    public Region Stretched(Func<int, double> factor) => new(Space, Centre, Axes.MapIndexed((i, _, value) => value * factor(i)));

    /// <summary>The region, longer by a factor along a small change of a position.</summary>
    public Region Lengthened(double[] position, Vector change, double factor)
    {
        var along = LocalOffset([.. change.Select((value, i) => value / Space.Unit(position, i))]).ToVector().Normalize(2);
        return along.L2Norm() == 0 ? this : new Region(Space, Centre, Axes + (factor - 1) * (Axes * along).OuterProduct(along));
    }

    /// <summary>
    /// A random position within the region and the bounds. In many dimensions, an even spread would leave the middle empty.
    /// </summary>
    public double[] Draw(Random random)
    {
        for (var tries = 0; ; tries++)
        {
            var direction = Centre.Select(_ => MathNet.Numerics.Distributions.Normal.Sample(random, 0, 1)).ToVector().Normalize(2);
            var radius = Math.Pow(random.NextDouble(), 1.0 / Math.Min(Space.Size, 3));
            var position = Space.Moved(Centre, Axes * direction * radius);
            var inside = Space.Clamp(position);
            if (inside.SequenceEqual(position) || (tries >= Redraws && Radius(inside) < 1))
                return inside;
        }
    }
}
