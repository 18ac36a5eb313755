/* Names that stay unique beyond one station: a text's hash, a record's UUID. */
#pragma once

#include <stddef.h>

#include "base/error.h"

struct sha256_text {
    char text[65];
};

struct uuid_text {
    char text[37];
};

/* As sha256sum prints it. */
struct sha256_text sha256_of(const char *text);
MUST_CHECK bool sha256_of_file(const char *path, struct sha256_text *hash, struct error *err);

/* The same whatever the order of the texts, which it sorts. */
struct sha256_text sha256_of_set(const char **texts, size_t count);

/* Random: version 4 of RFC 9562. */
struct uuid_text uuid_make(void);
