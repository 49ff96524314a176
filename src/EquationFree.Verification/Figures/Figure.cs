namespace EquationFree.Verification.Figures;

/// <summary>A figure as plain data, for a report to draw.</summary>
/// <param name="Name">The name by which claims refer to it, and that of its file.</param>
/// <param name="Caption">What it shows.</param>
/// <param name="Panels">Its panels, lettered in this order if there are several.</param>
public sealed record Figure(string Name, string Caption, params IReadOnlyList<Panel> Panels);

/// <summary>One pair of axes with its data.</summary>
/// <param name="X">The horizontal axis.</param>
/// <param name="Y">The vertical axis.</param>
/// <param name="Series">The data, drawn in this order.</param>
public sealed record Panel(Axis X, Axis Y, params IReadOnlyList<Series> Series)
{
    /// <summary>A few words above the panel.</summary>
    public string? Title { get; init; }

    /// <summary>Short texts beside points, such as the labels of special points.</summary>
    public IReadOnlyList<Annotation> Annotations { get; init; } = [];
}

/// <summary>An axis. In a label, "t_skip" and "v_0" have subscripts.</summary>
/// <param name="Label">What it measures.</param>
/// <param name="Logarithmic">Whether it is logarithmic; values that are not positive are then left out.</param>
public sealed record Axis(string Label, bool Logarithmic = false)
{
    /// <summary>The values shown; by default all of the data.</summary>
    public (double Lower, double Upper)? Range { get; init; }
}

/// <summary>A short text beside the point (X, Y).</summary>
/// <param name="Text">The text.</param>
/// <param name="X">The point's abscissa.</param>
/// <param name="Y">The point's ordinate.</param>
public sealed record Annotation(string Text, double X, double Y);
