/*
 * The way down of the panel that was last fitted, in a small file of its own. After a crash that
 * is all it takes to put the bench off in order: no database and no profile.
 */
#pragma once

#include "hw/bench.h"

#define OFF_ORDER_SUFFIX "-power"

struct off_step {
    enum switch_kind kind;
    const char *name;
    int64_t wait_ns; /* from the step before */
};

struct off_order {
    struct off_step steps[POWER_STEPS_MAX];
    size_t count;
};

/* As short as the range of milliseconds allows, since delays can only make a wait longer. */
int64_t least_wait_ns(const struct range *allowed_ms);

/* Replaces the file in one step, and has it on disk. The bench must be fitted for the order. */
MUST_CHECK bool off_order_write(const char *path, const struct bench *bench,
                                const struct power_order *order, struct error *err);

/* False if there is no such file, or a damaged one. The names live in the arena. */
bool off_order_read(const char *path, struct arena *arena, struct off_order *order);
