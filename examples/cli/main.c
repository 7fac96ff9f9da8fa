/* The netrel command: picks a command, and explains them. */
#include "commands/commands.h"

#include "app/options.h"
#include "app/outputs.h"
#include "app/run.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const cli_command *const commands[] = {
    &info_command,       &reliability_command, &service_command,      &segments_command,
    &importance_command, &spectrum_command,    &signature_command,    &merge_command,
    &combine_command,    &sets_command,        &multistate_command,   &ternary_command,
    &lifetime_command,   &fit_command,         &availability_command, &design_command,
    &report_command,     &generate_command,    &convert_command,      NULL,
};

static void print_overview(FILE *stream)
{
    fputs("Usage: netrel COMMAND FILE [options]\n\n"
          "Who loses service when a network fails, which parts matter, and what to reinforce.\n\n"
          "Commands:\n",
          stream);
    for (int32_t i = 0; commands[i]; i++)
        fprintf(stream, "  %-14s%s\n", commands[i]->name, commands[i]->summary);
    fputs(
        "\nFILE is a network in any format that netrel knows; - reads standard input.\n"
        "'netrel COMMAND --help' lists a command's options, and 'netrel --version' the version.\n\n"
        "Example:\n  netrel reliability network.gml --q 0.01\n",
        stream);
}

static void print_option(const cli_option *option)
{
    int width = printf("  %s--%s %s", strcmp(option->name, "output") == 0 ? "-o, " : "",
                       option->name, option->value ? option->value : "");
    printf("%*s%s\n", width < 26 ? 28 - width : 2, "", option->help);
}

/* Prints nothing if the command has no option under this heading. */
static void print_options_under(const cli_command *command, const char *heading)
{
    int32_t printed = 0;
    for (const cli_option *const *table = command->tables; *table; table++) {
        const char *current = cli_headings[CLI_ON_COMMAND];
        for (const cli_option *option = *table; option->name; option++) {
            if (!*option->name)
                current = option->help;
            if (current != heading ||
                cli_find_option(command, option->name, strlen(option->name)) != option)
                continue;
            if (printed++ == 0)
                printf("\n%s:\n", heading);
            print_option(option);
        }
    }
}

static void print_help(const cli_command *command)
{
    printf("Usage: netrel %s %s [options]\n\n%s\n", command->name, command->operands,
           command->summary);
    for (int32_t i = 0; i < CLI_HEADING_COUNT; i++)
        print_options_under(command, cli_headings[i]);
    printf("\nExample:\n  %s\n", command->example);
}

static const cli_command *find_command(cli *app, const char *name)
{
    for (int32_t i = 0; commands[i]; i++)
        if (strcmp(commands[i]->name, name) == 0)
            return commands[i];
    cli_usage(app, "there is no command \"%s\"", name);
}

static bool asks_for_help(int count, char **words)
{
    for (int i = 0; i < count; i++)
        if (strcmp(words[i], "--help") == 0 || strcmp(words[i], "-h") == 0)
            return true;
    return false;
}

static void run_command(cli *app, int count, char **words)
{
    app->command = find_command(app, words[0]);
    if (asks_for_help(count, words)) {
        print_help(app->command);
        return;
    }
    if (netrel_context_new(NULL, &app->context) != NETREL_OK)
        cli_fail(app, "out of memory");
    cli_parse(app, count - 1, words + 1);
    cli_configure(app);
    cli_check_outputs(app);
    app->command->run(app);
}

int main(int argc, char **argv)
{
    cli app = {0};
    if (argc < 2) {
        print_overview(stderr);
        return 2;
    }
    if (strcmp(argv[1], "--version") == 0)
        printf("netrel %s\n", netrel_version_string());
    else if (strcmp(argv[1], "help") == 0 && argc > 2)
        print_help(find_command(&app, argv[2]));
    else if (strcmp(argv[1], "help") == 0 || asks_for_help(1, argv + 1))
        print_overview(stdout);
    else
        run_command(&app, argc - 1, argv + 1);
    cli_exit(&app, EXIT_SUCCESS);
}
