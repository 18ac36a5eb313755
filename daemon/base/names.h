/* The spelling of an enum: an array of its names, in order, that ends with NULL. */
#pragma once

#include "base/error.h"

/* Ignores case. -1 if the text is none of the names. */
int names_find(const char *const *names, const char *text);

/* As above, with an error that lists the choices. */
MUST_CHECK bool names_parse(const char *const *names, const char *text, int *index,
                            struct error *err);
