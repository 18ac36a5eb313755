#pragma once

#include "db/attempts.h"

/* Adds to the list what whoever tests this serial should be told first. */
void warn_of_history(json_t *warnings, const char *serial, const struct unit_history *history);
