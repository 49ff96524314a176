using EquationFree.Fitting;
using EquationFree.Solving;

namespace EquationFree.Continuation.Fits;

/// <summary>Finds where to look next for an equilibrium, when the fits so far hold none near the guess.</summary>
internal sealed class StartSearch
{
    /// <summary>Each move is at most this share of a fit's radius, and there are at most so many.</summary>
    private const double Move = 0.05, MostMoves = 200;

    /// <summary>
    /// A shift of the slopes by this share of their size keeps them regular, and the moves true to any conserved quantity.
    /// </summary>
    private const double Shift = 1e-6;

    private bool isStalled;

    /// <summary>
    /// The position at which Newton's method, in short moves, finds rest or leaves the fits. Where it stalls, the simulator's own motion
    /// is followed from then on.
    /// </summary>
    public Vector Toward(Atlas atlas, Vector guess, int variables)
    {
        var (position, previous) = (guess, 0 * guess);
        for (var moves = 0; moves < MostMoves && atlas.Covers([.. position]); moves++)
        {
            var region = atlas.Nearest([.. position]).Region;
            var here = atlas.Expand(atlas.Drift, position);
            var slopes = here.Slopes.SubMatrix(0, variables, 0, variables);
            var change =
                isStalled ? here.Value : (Shift * slopes.L2Norm() * Matrix.Build.DenseIdentity(variables) - slopes).Solve(here.Value);
            var move = change.Concat(new double[guess.Count - variables]).ToVector();
            var length = region.Length([.. position], move);
            if (!(length > 0))
                break;

            // Newton's method turns about where the slopes are singular. The motion is followed in steps that are long but stable.
            var stride = Math.Min(Move / length, isStalled ? 1 / slopes.SpectralRadius() : 1);
            isStalled |= length > Move && move.PointwiseDivide(here.Steps) * previous.PointwiseDivide(here.Steps) < 0;
            (position, previous) = (atlas.Space.Clamp([.. position + stride * move]).ToVector(), move);
        }

        return position;
    }
}
