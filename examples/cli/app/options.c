#include "app/options.h"

#include "app/run.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

struct cli_given {
    const char *name, *value;
};

const char cli_headings[CLI_HEADING_COUNT][40] = {
    [CLI_ON_COMMAND] = "Options",
    [CLI_ON_CRITERION] = "What UP means, and what can fail",
    [CLI_ON_CONSUMERS] = "Consumers",
    [CLI_ON_PROBABILITIES] = "Probabilities",
    [CLI_ON_REPAIRS] = "Up and repair times",
    [CLI_ON_PLANS] = "Plans",
    [CLI_ON_LAWS] = "Lifetime laws",
    [CLI_ON_OUTPUT] = "Output for programs",
    [CLI_ON_FORMULAS] = "Probabilities from data",
    [CLI_ON_DEPENDENCE] = "Failures that come together",
    [CLI_ON_DEVICES] = "Valves, breakers and switching",
    [CLI_ON_METHODS] = "Method, accuracy and time",
    [CLI_ON_READING] = "Reading the network",
};

static const cli_option *find_in_table(const cli_option *table, const char *name, size_t length)
{
    for (const cli_option *option = table; option->name; option++)
        if (length > 0 && strlen(option->name) == length &&
            strncmp(option->name, name, length) == 0)
            return option;
    return NULL;
}

const cli_option *cli_find_option(const cli_command *command, const char *name, size_t length)
{
    const cli_option *option = NULL;
    for (const cli_option *const *table = command->tables; *table && !option; table++)
        option = find_in_table(*table, name, length);
    return option;
}

/* Takes one option, and gives how many of the words after it were its value. */
static int take_option(cli *app, const char *word, const char *next)
{
    const char *name = strcmp(word, "-o") == 0 ? "output" : word + 2;
    size_t length = strcspn(name, "=");
    const cli_option *option = cli_find_option(app->command, name, length);
    if (!option) /* so that a script can pass the same run options to every command */
        option = find_in_table(cli_run_options, name, length);
    if (!option && strcmp(word, "--service") == 0)
        cli_usage(app, "%s has no option --service: it cannot use the service criterion",
                  app->command->name);
    if (!option || (word[1] != '-' && strcmp(word, "-o") != 0))
        cli_usage(app, "%s has no option %.*s", app->command->name, (int)strcspn(word, "="), word);
    const char *joined = name[length] ? name + length + 1 : NULL;
    if (joined && !option->value)
        cli_usage(app, "--%s takes no value", option->name);
    if (option->value && !joined && (!next || strncmp(next, "--", 2) == 0))
        cli_usage(app, "--%s needs a value: %s", option->name, option->value);
    if (option->value && cli_has(app, option->name))
        cli_usage(app, "--%s is given twice", option->name);
    const char *value = option->value ? next : "";
    app->given[app->given_count++] = (struct cli_given){option->name, joined ? joined : value};
    return option->value && !joined;
}

void cli_parse(cli *app, int count, char **arguments)
{
    app->given = CLI_NEW(app, struct cli_given, count);
    app->operands = CLI_NEW(app, const char *, count);
    bool options_ended = false;
    for (int i = 0; i < count; i++) {
        const char *word = arguments[i];
        if (!options_ended && strcmp(word, "--") == 0)
            options_ended = true;
        else if (!options_ended && word[0] == '-' && word[1])
            i += take_option(app, word, i + 1 < count ? arguments[i + 1] : NULL);
        else
            app->operands[app->operand_count++] = word;
    }
    const cli_command *command = app->command;
    if (app->operand_count < command->least)
        cli_usage(app, "%s needs %s", command->name, command->operands);
    if (app->operand_count > command->most)
        cli_usage(app, "did not expect \"%s\"; lists take commas, not spaces",
                  app->operands[command->most]);
}

const char *cli_text(const cli *app, const char *name)
{
    for (int i = 0; i < app->given_count; i++)
        if (strcmp(app->given[i].name, name) == 0)
            return app->given[i].value;
    return NULL;
}

bool cli_has(const cli *app, const char *name)
{
    return cli_text(app, name) != NULL;
}

void cli_exclusive(cli *app, const char *first, const char *second)
{
    if (cli_has(app, first) && cli_has(app, second))
        cli_usage(app, "--%s and --%s cannot go together", first, second);
}

double cli_parse_real(cli *app, const char *what, const char *text)
{
    char *end = NULL;
    errno = 0;
    double value = strtod(text, &end);
    if (end == text || *end)
        cli_usage(app, "%s: \"%s\" is not a number%s", what, text,
                  *end == ',' ? "; write a decimal point" : "");
    if (errno == ERANGE && (value == 0 || isinf(value)))
        cli_fail(app, "%s: %s is beyond the range of a double", what, text);
    return value;
}

/* The factor of a size suffix such as G, GB or GiB; 0 for other text. */
static double suffix_factor(const char *suffix)
{
    static const char letters[] = "KkMmGgTt";
    if (!*suffix)
        return 1;
    const char *letter = strchr(letters, *suffix++);
    if (!letter || (*suffix && strcmp(suffix, "B") != 0 && strcmp(suffix, "iB") != 0))
        return 0;
    return ldexp(1, 10 * (1 + (int)(letter - letters) / 2));
}

uint64_t cli_parse_integer(cli *app, const char *what, const char *text)
{
    char *end = NULL;
    errno = 0;
    unsigned long long digits = strtoull(text, &end, 10); /* all 64 bits, which a seed may use */
    if (end != text && !*end && errno == 0 && !strchr(text, '-'))
        return digits;
    double value = strtod(text, &end), factor = suffix_factor(end);
    value = factor > 1 ? floor(value * factor) : value;
    if (end == text || factor == 0 || !(value >= 0 && value < 0x1p64) || value != floor(value))
        cli_usage(app, "%s: \"%s\" is not a whole number from 0 to 2^64 - 1", what, text);
    return (uint64_t)value;
}

double cli_real(cli *app, const char *name, double fallback)
{
    const char *text = cli_text(app, name);
    return text ? cli_parse_real(app, cli_format(app, "--%s", name), text) : fallback;
}

uint64_t cli_integer(cli *app, const char *name, uint64_t fallback)
{
    const char *text = cli_text(app, name);
    return text ? cli_parse_integer(app, cli_format(app, "--%s", name), text) : fallback;
}

char **cli_split(cli *app, const char *text, char separator, int32_t *count)
{
    char *copy = CLI_NEW(app, char, strlen(text) + 1);
    char **words = CLI_NEW(app, char *, strlen(text) + 1);
    words[0] = copy;
    *count = 1;
    for (; *text; text++, copy++) {
        if (*text == separator)
            words[(*count)++] = copy + 1;
        else if (*text == '\\' && text[1] == separator)
            *copy = *++text;
        else
            *copy = *text;
    }
    return words;
}

int32_t cli_choice(cli *app, const char *name, const char *words, int32_t fallback)
{
    const char *text = cli_text(app, name);
    if (!text)
        return fallback;
    int32_t count = 0;
    char **choices = cli_split(app, words, '|', &count);
    for (int32_t i = 0; i < count; i++)
        if (strcmp(choices[i], text) == 0)
            return i;
    cli_usage(app, "--%s: \"%s\" is not one of %s", name, text, words);
}

char **cli_words(cli *app, const char *name, int32_t *count)
{
    const char *text = cli_text(app, name);
    *count = 0;
    return text ? cli_split(app, text, ',', count) : NULL;
}

char **cli_words_between(cli *app, const char *name, int32_t least, int32_t most, int32_t *count)
{
    char **words = cli_words(app, name, count);
    if (*count < least || *count > most)
        cli_usage(app, "--%s takes %s, not \"%s\"", name,
                  cli_find_option(app->command, name, strlen(name))->value, cli_text(app, name));
    return words;
}

double *cli_reals(cli *app, const char *name, int32_t *count)
{
    char **words = cli_words(app, name, count);
    double *values = CLI_NEW(app, double, *count);
    for (int32_t i = 0; i < *count; i++)
        values[i] = cli_parse_real(app, cli_format(app, "--%s", name), words[i]);
    return values;
}
