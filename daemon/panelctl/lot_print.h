#pragma once

#include "panelctl/command.h"

/* Prints a lot, as the API gives it, and returns the exit code for its verdict. */
enum exit_code lot_print(const struct invocation *call, json_t *lot);
