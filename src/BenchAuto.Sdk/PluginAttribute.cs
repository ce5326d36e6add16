using System.Composition;
using BenchAuto.Sdk.Chips;
using BenchAuto.Sdk.Instruments;
using BenchAuto.Sdk.Measurements;

namespace BenchAuto.Sdk;

/// <summary>A MEF export under the name that files use. The host reads the name without loading the assembly.</summary>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public abstract class PluginAttribute(string name, string description, Type contract) : ExportAttribute(name, contract)
{
    public string Description { get; } = description;
}

/// <summary>Exports an <see cref="IInstrumentPlugin"/> as a bench file's <c>driver</c>.</summary>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class InstrumentPluginAttribute(string name, string description) : PluginAttribute(name, description, typeof(IInstrumentPlugin));

/// <summary>Exports an <see cref="IMeasurement"/> as a step's <c>measure</c>.</summary>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class MeasurementPluginAttribute(string name, string description) : PluginAttribute(name, description, typeof(IMeasurement));

/// <summary>Exports an <see cref="IAnalysis"/> as a choice of <c>analyze --as</c>.</summary>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class AnalysisPluginAttribute(string name, string description) : PluginAttribute(name, description, typeof(IAnalysis));

/// <summary>Exports an <see cref="IChipPlugin"/> as a chip file's <c>model</c>.</summary>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class ChipPluginAttribute(string name, string description) : PluginAttribute(name, description, typeof(IChipPlugin));
