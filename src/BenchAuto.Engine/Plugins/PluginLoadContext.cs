using System.Reflection;
using System.Runtime.Loader;

namespace BenchAuto.Engine.Plugins;

/// <summary>A plugin assembly's own world: it shares the contracts with the host, and brings all else itself.</summary>
internal sealed class PluginLoadContext(string path) : AssemblyLoadContext(System.IO.Path.GetFileName(path))
{
    public static IReadOnlyList<string> Shared { get; } =
        ["BenchAuto.Sdk", "BenchAuto.Analysis", "BenchAuto.Formats", "BenchAuto.Models", "System.Composition.AttributedModel"];

    public string Path { get; } = path;

    public Assembly Assembly => field ??= LoadFromAssemblyPath(Path);

    private AssemblyDependencyResolver Resolver => field ??= new AssemblyDependencyResolver(Path);

    protected override Assembly? Load(AssemblyName assemblyName) =>
        !Shared.Contains(assemblyName.Name) && Resolver.ResolveAssemblyToPath(assemblyName) is { } found ? LoadFromAssemblyPath(found) : null;

    protected override nint LoadUnmanagedDll(string unmanagedDllName) =>
        Resolver.ResolveUnmanagedDllToPath(unmanagedDllName) is { } found ? LoadUnmanagedDllFromPath(found) : 0;
}
