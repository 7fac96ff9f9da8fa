/* netrel design --new-device: where one more valve or switch saves the most. */
#ifndef CLI_COMMANDS_DESIGN_NEW_DEVICE_H
#define CLI_COMMANDS_DESIGN_NEW_DEVICE_H

#include "app/app.h"

void cli_rank_new_devices(cli *app);

#endif
