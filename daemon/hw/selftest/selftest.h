/* Tries every device of a bench on its own, without switching anything on. */
#pragma once

#include "base/clock.h"
#include "hw/wiring/backend.h"

enum outcome { OUTCOME_OK, OUTCOME_SKIPPED, OUTCOME_FAILED };

struct check {
    const char *subject;
    enum outcome outcome;
    const char *detail;
    const char *remedy; /* NULL unless it failed */
};

/* Fill in the first six members, and zero the rest. */
struct selftest {
    struct arena *arena;
    const struct wiring *wiring;
    const struct profile *profile; /* may be NULL */
    struct backend *backend;
    struct clock *clock;
    const struct calibration *stored; /* a database's, for each sensor; may be NULL */

    struct check *checks;
    size_t check_count;
    size_t failure_count;
};

/* Goes on after a failure, and gives every device back. */
void selftest_run(struct selftest *test);
