using EquationFree.Continuation.Curves;
using EquationFree.Solving;

namespace EquationFree.Continuation.Differences;

/// <summary>The systems that Newton's method solves on a problem's map. A pin is that of <see cref="Healing.Pin"/>.</summary>
internal static class Systems
{
    /// <summary>The matrix that picks the position from an output.</summary>
    public static Matrix PositionRows(this Problem problem) =>
        Matrix.Build.Dense(problem.Size, problem.Conditions).Append(Matrix.Build.DenseIdentity(problem.Size));

    /// <summary>Residual zero; but along the pinned directions, the input leads the position by as much as is given.</summary>
    public static Equations Residual(Problem problem, Matrix? pin, Vector lead)
    {
        var rows = Matrix.Build.DenseIdentity(problem.Conditions).Append(Matrix.Build.Dense(problem.Conditions, problem.Size));
        if (pin is null)
            return new Equations(rows, Vector.Build.Dense(problem.Conditions));
        var padded = Padded(pin, problem.Conditions, problem.Size);
        return new Equations(rows + padded * problem.PositionRows(), -(padded * lead)) { InputRows = -padded };
    }

    /// <summary>Those equations, and the position on a plane.</summary>
    public static Equations On(this Equations residual, Plane plane)
    {
        var onPlane = Vector.Build.Dense(residual.Target.Count).Concat(plane.Normal).ToVector();
        return new Equations(residual.Rows.Stack(onPlane.ToRowMatrix()), residual.Target.Append(plane.Offset).ToVector())
        {
            InputRows = residual.InputRows?.Stack(0 * plane.Normal.ToRowMatrix()),
        };
    }

    /// <summary>The position is the given one; but along the pinned directions, the input keeps to a guess.</summary>
    public static Equations At(Problem problem, Vector position, Matrix? pin, Vector guess)
    {
        var padded = pin is null ? null : Padded(pin, problem.Size, problem.Size);
        return new Equations(problem.PositionRows(), padded is null ? position : position + padded * guess) { InputRows = padded };
    }

    private static Matrix Padded(Matrix pin, int rows, int columns)
    {
        var padded = Matrix.Build.Dense(rows, columns);
        padded.SetSubMatrix(0, 0, pin);
        return padded;
    }
}
