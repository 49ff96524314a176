namespace EquationFree.Checking;

/// <summary>The labels of a curve's table.</summary>
internal enum RowLabel
{
    None,

    /// <summary>A fold.</summary>
    LP,

    /// <summary>A Hopf point.</summary>
    HB,

    /// <summary>A branch point.</summary>
    BP,

    /// <summary>A period doubling.</summary>
    PD,

    /// <summary>A torus point.</summary>
    TR,

    /// <summary>A cusp.</summary>
    CP,

    /// <summary>A Bogdanov-Takens point.</summary>
    BT,

    /// <summary>A value of the parameter that was asked for.</summary>
    UZ,

    /// <summary>An end.</summary>
    EP,

    /// <summary>The last point before the search gave up.</summary>
    MX,
}

/// <summary>Where a run starts, and when it is looked at.</summary>
/// <param name="Lifted">The argument of the lifting.</param>
/// <param name="Parameters">The values of the parameters that vary.</param>
/// <param name="Window">The time after which the state should be back: delta, or a cycle's period or a part of it.</param>
internal sealed record Start(Vector Lifted, Vector Parameters, double Window)
{
    /// <summary>The reference of the lifting.</summary>
    public object? Reference { get; init; }

    /// <summary>The shares of each window at which the run is looked at. They ascend to 1.</summary>
    public IReadOnlyList<double> Phases { get; init; } = [1];

    public Start Moved(Start change, double factor) => this with
    {
        Lifted = Lifted + factor * change.Lifted,
        Parameters = Parameters + factor * change.Parameters,
        Window = Window + factor * change.Window,
    };
}

/// <summary>A row of a curve's table, with what it takes to start the simulator there.</summary>
/// <param name="Label">What is special about it.</param>
/// <param name="Start">The start from which the simulator should rest, or go round the whole cycle.</param>
internal sealed record StatedRow(RowLabel Label, Start Start)
{
    /// <summary>The state after healing.</summary>
    public required Vector Healed { get; init; }

    /// <summary>The error bar of each healed value. On a cycle, it holds for each of its states.</summary>
    public required Vector Errors { get; init; }

    public required Vector ParameterErrors { get; init; }

    /// <summary>Three standard deviations of the roughness in each value that the simulator returns under one seed.</summary>
    public required Vector Noise { get; init; }

    /// <summary>The size of a significant change in each value.</summary>
    public required Vector Scales { get; init; }

    /// <summary>The greatest share of a change in the lifted state that outlasts healing.</summary>
    public required double Survival { get; init; }

    /// <summary>How the start changes toward the next row, over a scaled length of 1.</summary>
    public required Start Heading { get; init; }

    /// <summary>The scaled length of its error bars.</summary>
    public required double Reach { get; init; }

    /// <summary>The number of modes that grow; null where that is not stated.</summary>
    public int? Unstable { get; init; }

    /// <summary>That of the leading mode; NaN where there is none.</summary>
    public double GrowthRate { get; init; } = double.NaN;

    /// <summary>At a Hopf point, the angular frequency and its error bar.</summary>
    public (double Value, double Error)? Frequency { get; init; }

    public StatedCycle? Cycle { get; init; }

    /// <summary>Whether it is said to lie where the curve has a corner, so that growth rates jump.</summary>
    public bool IsCorner { get; init; }

    /// <summary>Whether the lifting cannot set its finest modes, so that the healed state is reached only after one more window.</summary>
    public bool SettlesLate { get; init; }

    public bool IsBifurcation => Label is not (RowLabel.None or RowLabel.UZ or RowLabel.EP or RowLabel.MX);

    /// <summary>Whether it states a start and error bars. If not, there is nothing to hold a run to.</summary>
    public bool CanBeRun => double.IsFinite(Reach) && Cycle is not { IsTip: true };

    /// <summary>Stretches that each end where the next starts, and the last where the first does.</summary>
    public IReadOnlyList<Start> Legs => Cycle?.Legs ?? [Start];
}

/// <summary>What a row states of its cycle. The period is the window of its start.</summary>
/// <param name="Legs">The cycle in stretches, each short enough for an unstable one to be run.</param>
/// <param name="Minima">The least value of each variable.</param>
/// <param name="Maxima">The greatest.</param>
/// <param name="PeriodError">The error bar of the period.</param>
internal sealed record StatedCycle(IReadOnlyList<Start> Legs, Vector Minima, Vector Maxima, double PeriodError)
{
    /// <summary>Whether it is an extrapolated end, at which the cycle has shrunk to a point or to half its period.</summary>
    public bool IsTip { get; init; }
}
