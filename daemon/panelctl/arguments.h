/* The command line, parsed and explained from the commands' own descriptions. */
#pragma once

#include "panelctl/command.h"

enum request { REQUEST_RUN, REQUEST_HELP, REQUEST_VERSION };

/* Both arrays end with NULL. For REQUEST_HELP, call->command may be NULL. */
MUST_CHECK bool arguments_parse(const struct command *const *commands, char **arguments,
                                struct invocation *call, enum request *request, struct error *err);

void help_print_overview(const struct command *const *commands);
void help_print_command(const struct command *command);
