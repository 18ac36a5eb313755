#pragma once

#include "base/arena.h"
#include "base/error.h"

#define TLS_PRIORITIES "NORMAL:-VERS-ALL:+VERS-TLS1.3:+VERS-TLS1.2"

struct tls {
    const char *certificate_path;
    const char *key_path;
    char *certificate; /* PEM */
    char *key;
};

/* Reads both files. Whether they belong together shows only when the server starts. */
const struct tls *tls_load(struct arena *arena, const char *certificate_path, const char *key_path,
                           struct error *err);
