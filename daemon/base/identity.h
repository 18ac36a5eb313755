/* Names that stay unique beyond one station: a text's hash, a record's UUID. */
#pragma once

#include <stddef.h>

struct sha256_text {
    char text[65];
};

struct uuid_text {
    char text[37];
};

/* As sha256sum prints it. */
struct sha256_text sha256_of(const char *text);

/* The same whatever the order of the texts, which it sorts. */
struct sha256_text sha256_of_set(const char **texts, size_t count);

/* Random: version 4 of RFC 9562. */
struct uuid_text uuid_make(void);
