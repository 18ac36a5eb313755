/*
 * One request to the server on a Unix socket, written as:
 *
 *     POST /lots?x=1
 *     Cookie: paneld_session=secret2
 *     {"lot": "L1"}
 *
 * A path with a slash in front lies under /api/v1. Without a cookie or an authorization, the
 * request is the admin's. Whatever the text, the message is well framed, since that is not ours to
 * parse.
 */
#pragma once

#include <stdbool.h>

#include "base/arena.h"

struct answer {
    long status;
    const char *head;
    const char *body; /* of a stream of events, only the first */
    size_t size;
    bool changes; /* it may have changed the station */
};

int client_listen(const char *socket_path);

/* Checks the answer: no 5xx, JSON that parses, text in UTF-8, and a cause for every refusal. */
struct answer client_ask(struct arena *arena, const char *socket_path, const char *text);
