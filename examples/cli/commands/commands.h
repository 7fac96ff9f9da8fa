/* The commands. Each is a file here, or a folder with its helpers. */
#ifndef CLI_COMMANDS_H
#define CLI_COMMANDS_H

#include "app/app.h"

extern const cli_command info_command;
extern const cli_command reliability_command;
extern const cli_command service_command;
extern const cli_command segments_command;
extern const cli_command importance_command;
extern const cli_command spectrum_command;
extern const cli_command signature_command;
extern const cli_command merge_command;
extern const cli_command combine_command;
extern const cli_command sets_command;
extern const cli_command multistate_command;
extern const cli_command ternary_command;
extern const cli_command lifetime_command;
extern const cli_command fit_command;
extern const cli_command availability_command;
extern const cli_command design_command;
extern const cli_command report_command;
extern const cli_command generate_command;
extern const cli_command convert_command;

#endif
