using BenchAuto.Engine.Plugins;

namespace BenchAuto.Tests.Support;

internal static class Repository
{
    // The tests run from tests/BenchAuto.Tests/bin/<configuration>/<framework>.
    private static readonly DirectoryInfo Output = new(AppContext.BaseDirectory);

    public static string Root { get; } = Output.Parent.Parent.Parent.Parent.Parent.FullName;

    public static string TestPlugins { get; } = Built("tests/BenchAuto.TestPlugins");

    public static string Tool { get; } = Path.Combine(Built("src/BenchAuto.Cli"), "BenchAuto.Cli.dll");

    public static PluginCatalog Catalog { get; } = new([Path.Combine(AppContext.BaseDirectory, "plugins"), TestPlugins]);

    public static T Plugin<T>(string kind, string name)
        where T : class => Catalog.OfKind(kind).Single(entry => entry.Name == name).Load<T>();

    private static string Built(string project) => Path.Combine(Root, project, "bin", Output.Parent.Name, Output.Name);
}
