using EquationFree.Continuation.Curves;
using EquationFree.Solving;

namespace EquationFree.Continuation.Differences;

/// <summary>The square systems that Newton's method solves on a problem's output.</summary>
internal static class Systems
{
    /// <summary>The matrix that picks the position from an output.</summary>
    public static Matrix PositionRows(this Problem problem) =>
        Matrix.Build.Dense(problem.Size, problem.Conditions).Append(Matrix.Build.DenseIdentity(problem.Size));

    /// <summary>Residual zero, and the position on a plane.</summary>
    public static Equations On(this Problem problem, Plane plane) => new(
        Matrix.Build.DenseIdentity(problem.Conditions).DiagonalStack(plane.Normal.ToRowMatrix()),
        Vector.Build.Dense(problem.Size).With(problem.Conditions, plane.Offset));
}
