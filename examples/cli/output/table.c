#include "output/table.h"

#include "app/characters.h"
#include "app/options.h"

#include <inttypes.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

enum { MOST_DIGITS = 12 };

struct table_cell {
    const char *text;
    bool number;
    struct table_cell *next;
};

const char *cli_number(cli *app, double value, double std_error)
{
    if (isnan(value))
        return "-";
    if (!(std_error > 0) || value == 0 || isinf(value))
        return cli_format(app, "%.*g", MOST_DIGITS, value);
    /* Down to the second digit of the error. */
    double digits = floor(log10(fabs(value))) - floor(log10(std_error)) + 2;
    double least = fmax(2, fmin(log10(fabs(value)) + 2, 7)); /* 1234.5, not 1.2e+03 */
    return cli_format(app, "%#.*g", (int)fmin(fmax(digits, least), MOST_DIGITS), value);
}

const char *cli_chance(cli *app, double chance, double complement, double std_error)
{
    if (complement > 0 && complement < 1e-11) /* too near 1 for the most digits */
        return cli_format(app, "1 - %.3g", complement);
    return cli_number(app, chance, complement > 0 ? fmin(std_error, complement) : std_error);
}

static void add_cell(table *rows, const char *text, bool number)
{
    struct table_cell *cell = CLI_NEW(rows->app, struct table_cell, 1);
    *cell = (struct table_cell){text, number, NULL};
    *(rows->last ? &rows->last->next : &rows->first) = cell;
    rows->last = cell;
}

table table_new(cli *app, const char *headers)
{
    table rows = {.app = app};
    char **words = cli_split(app, headers, ',', &rows.columns);
    for (int32_t i = 0; i < rows.columns; i++)
        table_text(&rows, words[i]);
    return rows;
}

void table_text(table *rows, const char *text)
{
    add_cell(rows, cli_format(rows->app, "%s", text), false);
}

void table_integer(table *rows, int64_t value)
{
    add_cell(rows, cli_format(rows->app, "%" PRId64, value), true);
}

void table_real(table *rows, double value, double std_error)
{
    cli *app = rows->app;
    if (app->csv)
        add_cell(rows, isnan(value) ? "" : cli_format(app, "%.17g", value), true);
    else
        add_cell(rows, cli_number(app, value, std_error), true);
}

void table_chance(table *rows, double chance, double complement, double std_error)
{
    if (rows->app->csv)
        table_real(rows, chance, std_error);
    else
        add_cell(rows, cli_chance(rows->app, chance, complement, std_error), true);
}

void cli_put_csv_text(const char *text)
{
    bool formula = *text && strchr("=+-@\t\r", *text); /* a spreadsheet would run it */
    bool quoted = formula || text[strcspn(text, ",;\"\r\n")];
    fputs(formula ? "\"'" : quoted ? "\"" : "", stdout);
    while (*text) {
        const char *start = text;
        uint32_t code = cli_take_character(&text);
        if (code == '"')
            fputs("\"\"", stdout);
        else if (cli_is_control(code) && code != '\t' && code != '\n')
            putchar(' ');
        else
            fwrite(start, 1, (size_t)(text - start), stdout);
    }
    fputs(quoted ? "\"" : "", stdout);
}

static void print_csv(const table *rows)
{
    int32_t column = 0;
    for (const struct table_cell *cell = rows->first; cell; cell = cell->next) {
        if (cell->number)
            fputs(cell->text, stdout);
        else
            cli_put_csv_text(cell->text);
        column = (column + 1) % rows->columns;
        putchar(column ? ',' : '\n');
    }
}

void cli_put_text(const char *text)
{
    cli_put_plain(stdout, text, "");
}

static int characters_in(const char *text)
{
    int count = 0;
    for (; *text; text++)
        count += ((unsigned char)*text & 0xC0) != 0x80;
    return count;
}

static void print_aligned(const table *rows)
{
    int *widths = CLI_NEW(rows->app, int, rows->columns);
    int32_t column = 0;
    for (const struct table_cell *cell = rows->first; cell; cell = cell->next) {
        if (characters_in(cell->text) > widths[column])
            widths[column] = characters_in(cell->text);
        column = (column + 1) % rows->columns;
    }
    for (const struct table_cell *cell = rows->first; cell; cell = cell->next) {
        cli_put_text(cell->text);
        int padding = widths[column] - characters_in(cell->text) + 2;
        column = (column + 1) % rows->columns;
        printf("%*s", column ? padding : 0, column ? "" : "\n");
    }
}

void table_print(const table *rows)
{
    if (rows->app->csv)
        print_csv(rows);
    else
        print_aligned(rows);
}

void cli_note(cli *app, const char *format, ...)
{
    if (app->json || app->csv)
        return;
    va_list arguments;
    va_start(arguments, format);
    cli_put_text(cli_format_list(app, format, arguments));
    va_end(arguments);
    putchar('\n');
}
