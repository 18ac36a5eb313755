#pragma once

#include <stdbool.h>

bool utf8_is_valid(const char *text);

/* Replaces each byte that is not part of a whole character with '?', as after a cut. */
void utf8_mend(char *text);
