using System.Globalization;
using System.Net;
using System.Runtime.CompilerServices;
using System.Text;

namespace BenchAuto.Results.Reports;

/// <summary>Markup. Whatever is interpolated into it is encoded, unless it is markup already.</summary>
[InterpolatedStringHandler]
internal sealed class Html(int literalLength, int formattedCount)
{
    private readonly StringBuilder text = new(literalLength + 16 * formattedCount);

    public static Html Empty => new(0, 0);

    public static Html Of(Html markup) => markup;

    /// <summary>For what this program drew or ships, never for a user's text.</summary>
    public static Html Trusted(string markup)
    {
        var html = Empty;
        html.AppendLiteral(markup);
        return html;
    }

    public static Html When(bool condition, Html markup) => condition ? markup : Empty;

    public void AppendLiteral(string literal) => text.Append(literal);

    public void AppendFormatted(string? value) => text.Append(WebUtility.HtmlEncode(value));

    public void AppendFormatted(int value) => text.Append(value.ToString(CultureInfo.InvariantCulture));

    public void AppendFormatted(Html markup) => text.Append(markup.text);

    public void AppendFormatted(IEnumerable<Html> parts)
    {
        foreach (var part in parts)
        {
            text.Append(part.text).Append('\n');
        }
    }

    public override string ToString() => text.ToString();
}
