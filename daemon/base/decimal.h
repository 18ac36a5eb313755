/*
 * Exact decimal numbers, as whole millionths. Limits and sizes are parsed straight from their
 * text, so 0.1 and 0.2 mm average to exactly 0.15 and a value on a limit is on it.
 */
#pragma once

#include <stdint.h>

#include "base/error.h"

typedef int64_t decimal;

#define DECIMAL_ONE INT64_C(1000000)
#define DECIMAL_NONE INT64_MIN /* not given */

/* The largest magnitude that parses, so that sums of a few decimals cannot overflow. */
#define DECIMAL_MAX (INT64_C(1000000000) * DECIMAL_ONE)

/* Takes "-1.5", ".5" and "5E-2". Refuses digits that would have to be rounded away. */
MUST_CHECK bool decimal_parse(const char *text, decimal *value, struct error *err);

/* A whole number from min to max. */
MUST_CHECK bool integer_parse(const char *text, long min, long max, long *value, struct error *err);

struct decimal_text {
    char text[24];
};

/* Without trailing zeros, and "" for DECIMAL_NONE. Use as `decimal_format(x).text`. */
struct decimal_text decimal_format(decimal value);

/* To 0 ... 6 digits after the point. DECIMAL_NONE if the value is not finite or too large. */
decimal decimal_round(double value, int digits);

static inline double decimal_to_double(decimal value)
{
    return (double)value / DECIMAL_ONE;
}
