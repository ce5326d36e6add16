using BenchAuto.Engine.Input;
using BenchAuto.Engine.Plans;
using BenchAuto.Engine.Plugins;

namespace BenchAuto.Engine.Checking;

/// <summary>What a step will take.</summary>
internal sealed record StepCost(Step Step, TimeSpan Duration, double Bytes, bool ReadsCodes);

/// <summary>A plan whose every point has been held against the chip's ratings and the bench's reach.</summary>
internal sealed record CheckedPlan(Plan Plan, IReadOnlyList<StepCost> Costs)
{
    public int Points => Costs.Sum(cost => (int)cost.Step.Count);

    public TimeSpan Duration => TimeSpan.FromSeconds(Math.Min(Costs.Sum(cost => cost.Duration.TotalSeconds), 1e11));

    public double Bytes => Costs.Sum(cost => cost.Bytes);

    /// <summary>The setup of each step that uses the bench.</summary>
    public IEnumerable<Benches.Setup> Setups => Plan.Steps.OfType<MeasuredStep>().Select(step => step.Setup).OfType<Benches.Setup>();

    /// <exception cref="InputException">With every problem found.</exception>
    public static CheckedPlan Load(PlanSource source, PluginCatalog catalog)
    {
        var problems = new Problems();
        var plan = PlanReader.Read(source, catalog, problems);
        var costs = plan?.Steps.Select(step => new StepChecker(plan, step, problems).Check()).ToList();
        problems.ThrowIfAny();
        var scheduled = Schedule.WithControls(costs ?? []);
        return new CheckedPlan((plan ?? throw new InvalidOperationException("A plan failed without a reason.")) with { Steps = scheduled.ConvertAll(cost => cost.Step) }, scheduled);
    }
}
