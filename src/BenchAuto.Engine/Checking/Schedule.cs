using BenchAuto.Engine.Plans;

namespace BenchAuto.Engine.Checking;

/// <summary>The order of a run's points. It depends on the plan alone, never on the clock, so that a resumed run continues the same one.</summary>
internal static class Schedule
{
    /// <summary>
    /// The step of each point. A control step comes where it stands, again whenever its interval of estimated bench time or of
    /// points has passed, and once at the end.
    /// </summary>
    public static IEnumerable<Step> Of(IReadOnlyList<StepCost> costs)
    {
        var controls = new List<(MeasuredStep Step, double Passed)>();
        foreach (var cost in costs)
        {
            if (cost.Step is MeasuredStep { Every: not null } control)
            {
                controls.Add((control, 0));
                yield return control;
                continue;
            }

            for (var point = 0; point < cost.Step.Count; point++)
            {
                yield return cost.Step;
                for (var i = 0; i < controls.Count && cost.Step is MeasuredStep; i++)
                {
                    var (step, passed) = controls[i];
                    passed += step.Every?.Unit == Sdk.Quantities.Unit.Second ? cost.Duration.TotalSeconds / cost.Step.Count : 1;
                    controls[i] = (step, passed >= step.Every?.Value ? 0 : passed);
                    if (controls[i].Passed == 0 && passed > 0)
                    {
                        yield return step;
                    }
                }
            }
        }

        foreach (var (step, _) in controls.Where(control => control.Passed > 0))
        {
            yield return step;
        }
    }

    /// <summary>The costs with each control step repeated as often as it comes.</summary>
    public static List<StepCost> WithControls(List<StepCost> costs)
    {
        var counts = costs.Exists(cost => cost.Step is MeasuredStep { Every: not null }) ? Of(costs).CountBy(step => step).ToDictionary() : [];
        return costs.ConvertAll(cost => cost.Step is MeasuredStep { Every: not null } control && counts[control] is var count
            ? new StepCost(control.Repeated(count), cost.Duration * count, cost.Bytes * count, cost.ReadsCodes)
            : cost);
    }
}
