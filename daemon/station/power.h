/* Switching a unit on and off in its datasheet's order, within its times. */
#pragma once

#include "db/attempts.h"
#include "hw/bench.h"

struct power {
    struct bench *bench;
    int64_t off_since; /* carries over from unit to unit, so that a retest waits too */

    const struct power_order *order;
    size_t steps_on; /* how many steps of the way up may have taken effect */

    struct arena *arena;
    struct stored_power_step *log;
    size_t log_count;
};

/* Nobody knows how long a unit has been off when the daemon starts, so the off time starts now. */
void power_init(struct power *power, struct bench *bench);

/* Starts a new log, in the arena. Fails if the last power-down left something on, and retries it.
 */
MUST_CHECK bool power_begin(struct power *power, const struct power_order *order,
                            struct arena *arena, struct error *err);

/* After a failure, some steps may be on: power_down() must follow in any case. */
MUST_CHECK bool power_up(struct power *power, const struct latch *stop, struct error *err);

/* Switches off whatever is on. Nothing cuts it short; it reports the first failure at the end. */
MUST_CHECK bool power_down(struct power *power, struct error *err);

static inline bool power_is_on(const struct power *power)
{
    return power->steps_on > 0;
}
