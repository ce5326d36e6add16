using System.Composition.Hosting;
using System.Reflection;
using BenchAuto.Results.Records;

namespace BenchAuto.Engine.Plugins;

/// <summary>An export found in an assembly's metadata. The assembly is loaded only when the plugin is first used.</summary>
/// <param name="Kind">instrument, measurement, analysis, chip or reader.</param>
internal sealed record PluginEntry(string Kind, string Name, string Description, string Version, string TypeName, PluginLoadContext Context)
{
    private object? instance;

    public PluginInfo Info => new(Kind, Name, Version);

    /// <exception cref="PluginException">It cannot be loaded, or its constructor failed.</exception>
    public T Load<T>()
        where T : class
    {
        try
        {
            lock (Context)
            {
                return (T)(instance ??= new ContainerConfiguration().WithPart(Context.Assembly.GetType(TypeName, throwOnError: true)).CreateContainer().GetExport<T>(Name));
            }
        }
        catch (Exception failure)
        {
            var cause = failure is TargetInvocationException or TypeInitializationException ? failure.GetBaseException() : failure;
            throw new PluginException($"the {Kind} plugin '{Name}' in {Context.Path} cannot be loaded: {cause.Message.Trim()}", failure);
        }
    }
}

/// <summary>A loaded plugin.</summary>
internal sealed record Plugin<T>(PluginInfo Entry, T Instance);

internal sealed class PluginException(string message, Exception inner) : Exception(message, inner)
{
    public const string Remedy = "Rebuild it against this version's Sdk, with all that it needs in its folder.";
}
