/* The commands, one a file in commands/. */
#ifndef CLI_COMMANDS_H
#define CLI_COMMANDS_H

#include "cli.h"

extern const cli_command info_command __attribute__((weak));
extern const cli_command reliability_command __attribute__((weak));
extern const cli_command importance_command __attribute__((weak));
extern const cli_command spectrum_command __attribute__((weak));
extern const cli_command merge_command __attribute__((weak));
extern const cli_command sets_command __attribute__((weak));
extern const cli_command multistate_command __attribute__((weak));
extern const cli_command ternary_command __attribute__((weak));
extern const cli_command lifetime_command __attribute__((weak));
extern const cli_command availability_command __attribute__((weak));
extern const cli_command design_command __attribute__((weak));
extern const cli_command report_command __attribute__((weak));
extern const cli_command generate_command __attribute__((weak));
extern const cli_command convert_command __attribute__((weak));

#endif
