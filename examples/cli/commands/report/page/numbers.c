#include "commands/report/page/numbers.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_DECIMALS = 5 }; /* of a percentage */

const char *count_text(cli *app, double count)
{
    const char *digits = cli_format(app, "%.0f", count);
    size_t left = strlen(digits);
    char *text = CLI_NEW(app, char, 2 * left), *end = text;
    while (left-- > 0) {
        *end++ = *digits++;
        if (left > 0 && left % 3 == 0)
            *end++ = ',';
    }
    return text;
}

const char *counted(cli *app, double count, const char *noun)
{
    return cli_format(app, "%s %s%s", count_text(app, count), noun, count == 1 ? "" : "s");
}

const char *power_text(cli *app, int exponent)
{
    static const char *const raised[] = {"⁰", "¹", "²", "³", "⁴", "⁵", "⁶", "⁷", "⁸", "⁹"};
    const char *text = "10";
    for (const char *c = cli_format(app, "%d", exponent); *c; c++)
        text = cli_format(app, "%s%s", text, *c == '-' ? "⁻" : raised[*c - '0']);
    return text;
}

const char *number_text(cli *app, double value, int digits)
{
    if (value == 0 || !isfinite(value))
        return value == 0 ? "0" : isnan(value) ? "–" : "∞";
    char *text = cli_format(app, "%.*e", digits - 1, value), *mark = strchr(text, 'e');
    int exponent = (int)strtol(mark + 1, NULL, 10);
    if (exponent >= 3 && exponent < 9 && value > 0)
        return count_text(app, strtod(text, NULL));
    if (exponent >= -4 && exponent < 3)
        return cli_format(app, "%g", strtod(text, NULL));
    *mark = '\0';
    return cli_format(app, "%g\u00a0×\u00a0%s", strtod(text, NULL), power_text(app, exponent));
}

const char *percent_text(cli *app, double share, int digits)
{
    if (share != 0 && fabs(share) < 1e-6)
        return number_text(app, share, digits);
    return cli_format(app, "%s%%", number_text(app, 100 * share, digits));
}

const char *odds_text(cli *app, double share)
{
    static const char *const words[] = {"million", "billion", "trillion"};
    double cases = 1 / share, group = floor(log10(cases * 1.005) / 3) - 2;
    if (group < 0 || group >= CLI_COUNT(words))
        return cli_format(app, "1 in %s", number_text(app, cases, 2));
    return cli_format(app, "1 in %s %s", number_text(app, cases / pow(1000, group + 2), 2),
                      words[(int)group]);
}

bool is_only_a_bound(const netrel_estimate *estimate)
{
    return !estimate->exact &&
           !(2 * estimate->std_error < fmin(estimate->reliability, estimate->unreliability));
}

const char *share_text(cli *app, double share, double complement, int digits)
{
    if (share < 0.1 || complement == 0)
        return percent_text(app, share, digits);
    double decimals = fmax(1 - floor(log10(100 * complement)), digits - 2);
    if (decimals > MOST_DECIMALS)
        return ">\u00a099.9999%";
    return cli_format(app, "%.*f%%", (int)decimals, 100 * share);
}

static const char *bound_text(cli *app, const netrel_estimate *estimate, bool up)
{
    bool rarely_down = estimate->unreliability < estimate->reliability;
    double down = rarely_down ? estimate->high : estimate->low;
    const char *text = up ? share_text(app, 1 - down, down, 2) : share_text(app, down, 1 - down, 2);
    return *text == '>' ? text : cli_format(app, "%s\u00a0%s", up == rarely_down ? "≥" : "≤", text);
}

const char *chance_text(cli *app, const netrel_estimate *estimate, bool up)
{
    if (is_only_a_bound(estimate))
        return bound_text(app, estimate, up);
    double p = estimate->reliability, q = estimate->unreliability;
    int digits = estimate->exact || 200 * estimate->std_error < fmin(p, q) ? 3 : 2;
    return up ? share_text(app, p, q, digits) : share_text(app, q, p, digits);
}
