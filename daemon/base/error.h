/*
 * A function that can fail returns false or NULL and fills in a struct error. Each layer on the
 * way up puts its own place in front:
 *
 *     bench.yaml:14: sensor "vcc": /dev/i2c-1 0x40: no answer
 */
#pragma once

#include <stdbool.h>

#include "base/macros.h"

/* Whose fault it is. This picks the exit code and the HTTP status. */
enum error_kind {
    ERROR_INPUT,     /* the user's file, argument or request is wrong */
    ERROR_NOT_FOUND, /* it names something that does not exist */
    ERROR_CONFLICT,  /* it is well formed, but cannot be done now */
    ERROR_BUSY,      /* it can be done once the unit under test has ended */
    ERROR_STATION,   /* hardware, storage or a connection failed */
    ERROR_STOPPED,   /* a wait was cut short on request */

    ERROR_UNIDENTIFIED, /* it needs a sign-in */
    ERROR_FORBIDDEN,    /* its sender may not do it */
    ERROR_THROTTLED,    /* its sender has failed to sign in too often */

    ERROR_TOO_LARGE,  /* the request is over a limit */
    ERROR_OVERLOADED, /* other requests have taken what it needs */
};

struct error {
    enum error_kind kind;
    char message[1024];
};

void error_set(struct error *err, enum error_kind kind, const char *format, ...) PRINTF_LIKE(3, 4);

/* Puts the text and ": " in front of the message. */
void error_prefix(struct error *err, const char *format, ...) PRINTF_LIKE(2, 3);

/* The two above as expressions that are false, for `return fail(err, ...)`. */
#define fail(...) (error_set(__VA_ARGS__), false)
#define fail_in(...) (error_prefix(__VA_ARGS__), false)
