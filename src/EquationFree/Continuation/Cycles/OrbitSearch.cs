using EquationFree.Continuation.Curves;

namespace EquationFree.Continuation.Cycles;

/// <summary>Finds closed orbits on a plane, with good segments. A plane that fixes no coordinate is met to first order.</summary>
internal sealed class OrbitSearch(Shooting shooting)
{
    /// <summary>The segments are improved at most so many times at one point.</summary>
    private const int MostMeshes = 6;

    /// <summary>A cycle is told from a state at rest if it is this many times as large as the noise and the tolerance.</summary>
    private const double ClearOfRest = 30;

    /// <summary>Two laps are the same if they agree to this share of the cycle's size, which is what interpolation allows.</summary>
    private const double Alike = 1e-3;

    /// <summary>A step may land on a cycle that is traversed a multiple of one of these numbers of times.</summary>
    private static readonly int[] Laps = [2, 3, 5];

    /// <summary>The orbit of segments as they are, closed or not.</summary>
    public Outcome<Orbit> Open(Segment[] segments, double parameter) => shooting.Cycles
        .Shoot(segments, parameter, Waveform.Grids(segments, segments)).Then(shots => Orbit.Of(shooting, shots, parameter));

    /// <summary>The same orbit, with its unstable segments split.</summary>
    public Outcome<Orbit> Split(Orbit open)
    {
        Outcome<Orbit> split = open;
        for (var round = 0; round < MostMeshes && !split.Failed && new Mesh(split.Value).Improved(mayJoin: false) is { } better; round++)
            split = Open(better, open.Parameter);
        return split;
    }

    /// <summary>An orbit that need not be closed, with its tangent on the side of a direction in the position.</summary>
    public Outcome<Orbit> Headed(Orbit open, Vector heading)
    {
        var across = Plane.Across(heading, open.Position, shooting.Metric).Normal * open.OfPosition;
        return open.Solved(across, across, mayMove: false);
    }

    /// <summary>The closed orbit at the place of the curve that is nearest to a guess of the position.</summary>
    public Outcome<Orbit> Closed(Plane plane, Vector guess, Orbit near, bool isPatient, bool mayRepeat = false)
    {
        var (unknowns, along) = (near.Foresee(guess), near.Heading.PointwiseDivide(near.Ring.Units).PointwiseDivide(near.Ring.Units));
        var segments = near.SegmentsOf(unknowns);
        var stretch = plane.Coordinate == shooting.Cycles.Period ? plane.Offset / segments.Sum(segment => segment.Duration) : 1;
        var parameter = plane.Coordinate == shooting.Problem.Parameter ? plane.Offset : unknowns[^1];
        var held = plane.Coordinate is { } coordinate ? near.OfPosition.Row(coordinate) : along;
        return new Closing(shooting, near, held, isPatient)
            .From([.. segments.Select(segment => segment with { Duration = stretch * segment.Duration })], parameter)
            .Then(closed => Orbit.Of(shooting, closed.Shots, closed.Parameter))
            .Then(orbit => orbit.Solved(held, along, mayMove: true))
            .Then(orbit => Genuine(orbit with { Lineage = near.Lineage }, mayRepeat));
    }

    /// <summary>The same cycle with better segments, as far as it can be closed with them.</summary>
    public Orbit Improved(Orbit orbit, Plane plane)
    {
        for (var round = 0; round < MostMeshes && new Mesh(orbit).Improved(mayJoin: true) is { } better; round++)
        {
            var (position, tangent) = (orbit.Position, orbit.Tangent);
            var again = Open(better, position[^1]).Then(open => Headed(open, tangent))
                .Then(headed => Closed(plane, position, headed, isPatient: false));
            if (again.Failed)
                break;
            orbit = again.Value;
        }

        return orbit;
    }

    // A state at rest solves the equations too, and so does a cycle that is traversed several times.
    private Outcome<Orbit> Genuine(Orbit orbit, bool mayRepeat)
    {
        if (!(orbit.Waveform.Size > ClearOfRest * (shooting.NoiseLevel + shooting.Tolerances.Point + orbit.Correction)))
            return new Failure(FailureReason.NotConverged, "the cycle has shrunk to a state at rest");
        return !mayRepeat && Array.Exists(Laps, laps => orbit.Waveform.Repeats(laps, Alike))
            ? new Failure(FailureReason.NotConverged, "the cycle is a shorter one, traversed several times")
            : orbit;
    }
}
