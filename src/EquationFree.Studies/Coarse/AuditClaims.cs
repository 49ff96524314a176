using EquationFree.Auditing;
using EquationFree.Coarse;
using EquationFree.Verification.Claims;
using EquationFree.Verification.Figures;
using EquationFree.Verification.Running;
using EquationFree.Verification.Tables;

namespace EquationFree.Studies.Coarse;

/// <summary>Turns the audits of a study's curves into claims on the method's assumptions, each with a plot and with advice.</summary>
internal sealed class AuditClaims(Notebook notebook, CoarseSetup setup, IReadOnlyList<TracedCurve> curves)
{
    private const string Healing = "audit.healing", Lifting = "audit.lifting";
    private const string Transversality = "audit.transversality", Dimension = "audit.dimension";

    // Smaller moves are drawn at this share of the tolerance, since a logarithmic axis has no zero.
    private const double LeastDrawn = 1e-6;

    private static readonly Expectation Regular = Expectation.AtLeast(Conditioning.Threshold);

    private readonly Expectation holds = Expectation.AtMost(setup.AuditTolerance);

    public static IEnumerable<Claim> For(CoarseSetup setup, IReadOnlyList<Experiment<TracedCurve>> curves)
    {
        var experiment =
            new Experiment("audit", notebook => new AuditClaims(notebook, setup, [.. curves.Select(notebook.ResultOf)]).Record(), curves)
            {
                IsQuiet = true,
            };
        Claim Claim(string id, string says, Expectation expectation, string reason) => new(id, says, experiment, expectation)
        {
            Kind = ClaimKind.Check,
            Source = "The audit of the method",
            ToleranceReason = reason,
            Figure = id,
            Table = id,
        };

        const string Moves = "audit_tolerance: how far a point may move, beyond its noise, as a share of its curve's extent.";
        const string Singular = "Below this, errors in the simulator's values are amplified over a thousand times.";
        yield return Claim(Healing, "The results hold under a longer healing time.", Expectation.AtMost(setup.AuditTolerance), Moves);
        if (setup.Liftings.Length > 1)
            yield return Claim(Lifting, "The results hold under the other liftings.", Expectation.AtMost(setup.AuditTolerance), Moves);
        yield return Claim(Transversality, "The derivative dP/dx is far from singular.", Regular, Singular);
        var outlasts = setup.Variables.HasFields
            ? "The slowest mode of the fields outlasts healing."
            : "No coarse variable is surplus: every coarse direction outlasts healing.";
        yield return Claim(Dimension, outlasts, Regular, Singular);
        yield return DirectClaim.On(experiment);
    }

    private void Record()
    {
        // Only the first longer healing time judges; the others are there to find a better one.
        RecordMoves(
            Healing, "a longer healing time", audit => audit.HealingMove, point => point.Healing.Select((variant, k) => (variant, k == 0)));
        if (setup.Liftings.Length > 1)
            RecordMoves(Lifting, "another lifting", audit => audit.LiftingMove, point => point.Liftings.Select(variant => (variant, true)));

        RecordRegularity(Transversality, "least singular value of dP/dx", point => point.Transversality, weakest =>
            $"The healed state hardly depends on {Direction(weakest)}, and not because that is fast. The lifting fails to set a slow "
            + "direction, or the restriction is blind to one, so change that.");
        RecordRegularity(Dimension, "share of the weakest direction", point => point.Dimension, weakest => (setup.Variables.HasFields
            ? "Healing wipes out even the slowest mode. Shorten t_skip."
            : setup.Variables.All.Count > 1
            ? $"Healing wipes out {Direction(weakest)}, which is therefore fast or follows from the rest. Take it out of the variables."
            : $"Healing wipes out {Direction(weakest)} itself. Shorten t_skip, or choose a variable that is slow.")
            + " But if the variables are the simulator's whole state, there is nothing to heal, and t_skip should be 0.");
        DirectClaim.Record(notebook, [.. curves.Select(curve => (curve.Name, curve.Audit?.Direct))]);
    }

    private void RecordMoves(
        string id, string change, Func<BranchAudit, Measurement> greatest,
        Func<AuditedPoint, IEnumerable<(Variant Variant, bool Judged)>> variants)
    {
        var moves = (
            from curve in curves
            from point in curve.Audit?.Points ?? []
            from each in variants(point)
            select (Curve: curve.Name, Variant: each.Variant.Setting, each.Judged, Row: point.Row + 1.0, each.Variant.Found.Failure,
                each.Variant.Move)).ToList();
        notebook.Record(id, new Table(
            Column.Of("curve", moves.Select(move => move.Curve)),
            Column.Of("row", moves.Select(move => move.Row)),
            Column.Of("under", moves.Select(move => move.Variant)),
            Column.Of("move", moves.Select(move => move.Move.BeyondNoise)),
            Column.Of("measured", moves.Select(move => move.Move.Measured)),
            Column.Of("noise", moves.Select(move => move.Move.Noise))));
        double Drawn(double share) => Math.Max(share, LeastDrawn * setup.AuditTolerance);
        var series = moves.GroupBy(move => $"{move.Curve}, {move.Variant}").Select(group =>
            new Series(group.Key, [.. group.Select(move => (move.Row, Drawn(move.Move.Measured)))], Line.None, Marker.Circle));
        var noise = new Series("noise", [.. moves.Select(move => (move.Row, Drawn(move.Move.Noise)))], Line.None, Marker.Dot)
        {
            Colour = Series.Black,
        };
        notebook.Record(new Figure(
            id,
            $"How far the special points and a sample of the others move under {change}, as a share of the curve's extent. A move "
            + "may exceed its noise by the tolerance. A change of stability counts as 1, and a negligible move is drawn at the bottom.",
            Plot("move", [.. series, noise], "tolerance", setup.AuditTolerance)));

        // A point that is lost proves nothing, unless another has already moved too far.
        var found = moves.Where(move => move.Judged && double.IsFinite(move.Move.BeyondNoise))
            .OrderByDescending(move => move.Move.Severity).ToList();
        var lost = moves.Where(move => move.Judged && !double.IsFinite(move.Move.BeyondNoise)).ToList();
        var measured = curves.Select(curve => curve.Audit is { } audit ? greatest(audit) : new Measurement(double.NaN, double.NaN))
            .ToList();
        var (worst, isWhole) = (Quantity.Exact(measured.Max(move => move.Value)), measured.All(move => move.Error == 0));
        notebook.Record(id, isWhole || holds.Judge(worst) == Verdict.Refuted ? worst : worst with { Error = double.NaN });
        if (found is [{ Move: { ChangesStability: false } greatestMove }, ..])
        {
            notebook.Record($"{id}.measured", new Quantity(greatestMove.Measured, greatestMove.Noise));
            notebook.Readings[id] = Invariant($"{greatestMove.Measured:g3}, less noise of up to {greatestMove.Noise:g2}");
        }

        if (holds.Judge(worst) == Verdict.Refuted)
        {
            var what = found[0].Move.ChangesStability
                ? "changes its stability"
                : $"moves by {found[0].Move.Measured:g2} of the curve's extent";
            notebook.Remark(id, $"Row {found[0].Row} of {found[0].Curve} {what} under {found[0].Variant}. {Advice(id)}");
        }
        else if (!isWhole)
        {
            notebook.Remark(id, lost.Count == 0
                ? $"A curve could not be audited: {curves.First(curve => curve.Audit is null).Failure?.Message.TrimEnd('.')}."
                : $"Row {lost[0].Row} of {lost[0].Curve} could not be judged under {lost[0].Variant}: "
                    + WhyLost(lost[0].Curve, lost[0].Failure));
        }
    }

    private string WhyLost(string name, Failure? failure) => curves.First(curve => curve.Name == name) is { IsRandom: true } curve
        ? $"{failure?.Message ?? "noise could hide a large move"}. {curve.Remedy ?? "Ask for a finer accuracy."}"
        : $"{failure?.Message ?? "its error is not known"}. See that the simulator works near that point, or keep the curve from it by "
            + "its range or limits.";

    private string Advice(string id)
    {
        var failing = curves.Where(curve => curve.Audit is { Moves: true }).ToList();
        if (failing.All(curve => curve.Suggested is not null))
        {
            var names = string.Join(" and ", failing.Select(curve => curve.Name));
            return $"Set t_skip = {failing.Max(curve => curve.Suggested):g6}: following {names} again with longer healing gave special "
                + "points and counts that hold.";
        }

        return id == Lifting && curves.All(curve => curve.Audit?.HealingMove.Value <= setup.AuditTolerance)
            ? "Longer healing does not move the results, so the liftings differ in something that does not heal. Add that slow variable, "
                + "or mend the lifting."
            : failing.Any(curve => curve.IsRandom)
            ? Invariant($"Try t_skip = {Clock.Longer(setup.HealingTime, setup.Delta):g6}. If the results move under every healing ")
                + "time, a slow variable is missing, such as the spread of runs that part ways."
            : "No t_skip that was tried makes the results settle. The time scales may lie too close, or a slow variable may be missing.";
    }

    private void RecordRegularity(string id, string what, Func<Regularity, Measurement> of, Func<Regularity, string> advice)
    {
        Quantity Measure(Regularity point) => new(of(point).Value, of(point).Error);
        var points = curves.SelectMany(curve => curve.Regularity.Select((point, row) => (Curve: curve.Name, Row: row + 1.0, At: point)))
            .ToList();
        notebook.Record(id, new Table(
            Column.Of("curve", points.Select(point => point.Curve)),
            Column.Of("row", points.Select(point => point.Row)),
            Column.Of("value", points.Select(point => Measure(point.At).Value)),
            Column.Of("error", points.Select(point => Measure(point.At).Error))));
        var series = points.GroupBy(point => point.Curve).Select(group =>
            new Series(
                group.Key, [.. group.Select(point => (point.Row, Math.Max(1e-17, Measure(point.At).Value)))], Line.Solid, Marker.Dot));
        notebook.Record(new Figure(
            id, $"The {what} at every point, in scaled variables.", Plot(what, [.. series], "threshold", Conditioning.Threshold)));

        if (points.Count == 0)
        {
            notebook.Remark(id, "No point was found, so there is nothing to audit.");
            return;
        }

        var worst = points.MinBy(point => Measure(point.At).Value - Measure(point.At).Error);
        var verdict = Regular.Judge(Measure(worst.At));
        notebook.Record(id, Measure(worst.At));
        if (verdict != Verdict.Confirmed)
        {
            var doubt = verdict == Verdict.Inconclusive ? " If noise is to blame instead, allow more runs or print more digits." : "";
            notebook.Remark(id, $"It is least at row {worst.Row} of {worst.Curve}. {advice(worst.At)}{doubt}");
        }
    }

    private string Direction(Regularity point)
    {
        const double Notable = 0.3;
        var direction = point.Conditioning.WeakestDirection.ToList();
        var names = setup.Variables.All.Where(variable => Math.Sqrt(variable.In(direction).Sum(part => part * part)) > Notable)
            .Select(variable => variable.IsField ? $"a slow mode of '{variable.Name}'" : $"'{variable.Name}'").ToList();
        return names.Count == 1 ? names[0] : $"a combination of {(names.Count > 0 ? string.Join(" and ", names) : "the variables")}";
    }

    public static Panel Plot(string label, List<Series> series, string bound, double level)
    {
        var rows = series.SelectMany(one => one.Points).Select(point => point.X).DefaultIfEmpty(1).Max();
        var line = new Series(bound, [(0, level), (rows + 1, level)], Line.Dotted) { Colour = Series.Black };
        return new Panel(new Axis("row of the curve's table"), new Axis(label, Logarithmic: true), [.. series, line]);
    }
}
