using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;
using BenchAuto.Sdk;

namespace BenchAuto.Engine.Plugins;

/// <summary>Reads an assembly's exports from its metadata, without loading or running any of it.</summary>
internal static class PluginScanner
{
    private const string Suffix = nameof(PluginAttribute);

    /// <exception cref="BadImageFormatException">It is not an assembly that this host can load.</exception>
    public static IReadOnlyList<PluginEntry> Scan(string path)
    {
        using var image = new PEReader(File.OpenRead(path));
        if (!image.HasMetadata)
        {
            return [];
        }

        var metadata = image.GetMetadataReader();
        var hostVersion = typeof(PluginAttribute).Assembly.GetName().Version;
        var needed = metadata.AssemblyReferences.Select(metadata.GetAssemblyReference)
            .Where(reference => metadata.GetString(reference.Name) is "BenchAuto.Sdk" or "BenchAuto.Formats").Max(reference => reference.Version);
        if (needed > hostVersion)
        {
            throw new BadImageFormatException($"it was built for BenchAuto {needed?.ToString(3)}, and this is {hostVersion?.ToString(3)}");
        }

        var (entries, context) = (new List<PluginEntry>(), new PluginLoadContext(path));
        foreach (var attribute in needed is null ? [] : metadata.CustomAttributes.Select(metadata.GetCustomAttribute))
        {
            if (attribute.Parent.Kind == HandleKind.TypeDefinition && Kind(metadata, attribute) is { } kind)
            {
                var arguments = metadata.GetBlobReader(attribute.Value);
                arguments.ReadUInt16();
                var (name, description) = (arguments.ReadSerializedString() ?? "", arguments.ReadSerializedString() ?? "");
                var version = metadata.GetAssemblyDefinition().Version.ToString(3);
                entries.Add(new PluginEntry(kind, name, description, version, FullName(metadata, (TypeDefinitionHandle)attribute.Parent), context));
            }
        }

        return entries;
    }

    /// <summary>"instrument" for an <see cref="InstrumentPluginAttribute"/>, and so on; null for any other attribute.</summary>
    private static string? Kind(MetadataReader metadata, CustomAttribute attribute)
    {
        if (attribute.Constructor.Kind != HandleKind.MemberReference
            || metadata.GetMemberReference((MemberReferenceHandle)attribute.Constructor).Parent is not { Kind: HandleKind.TypeReference } parent)
        {
            return null;
        }

        var type = metadata.GetTypeReference((TypeReferenceHandle)parent);
        var name = metadata.GetString(type.Name);
        return name.EndsWith(Suffix, StringComparison.Ordinal) && metadata.StringComparer.StartsWith(type.Namespace, "BenchAuto.")
            ? name[..^Suffix.Length].ToLowerInvariant()
            : null;
    }

    private static string FullName(MetadataReader metadata, TypeDefinitionHandle handle)
    {
        var type = metadata.GetTypeDefinition(handle);
        var name = metadata.GetString(type.Name);
        return type.IsNested ? $"{FullName(metadata, type.GetDeclaringType())}+{name}" : $"{metadata.GetString(type.Namespace)}.{name}".TrimStart('.');
    }
}
