/* The way to a running paneld. */
#pragma once

#include "panelctl/command.h"

struct client;

/* Uses --url. Nothing is sent yet. */
struct client *client_open(const struct invocation *call, struct error *err);
void client_close(struct client *client);

/*
 * Calls the API at a path below /api/v1, and takes the reference to `body`, which may be NULL.
 * The answer belongs to the client and is valid until the next call. A refusal becomes an error
 * in the station's own words.
 */
json_t *client_call(struct client *client, const char *method, json_t *body, struct error *err,
                    const char *path_format, ...) PRINTF_LIKE(5, 6);

/* Text made safe for a query. It lives as long as the invocation. */
const char *client_escape(struct client *client, const char *text);

/* Fields of an answer: "" and 0 where there is none. */
const char *text_field(const json_t *object, const char *key);
long integer_field(const json_t *object, const char *key);
