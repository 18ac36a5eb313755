/* Switching a unit on and off in its datasheet's order, within its times. */
#pragma once

#include "db/attempts.h"
#include "hw/guard.h"

/* In rising order of weight. */
enum hazard { HAZARD_NONE, HAZARD_FIXTURE, HAZARD_CURRENT };

struct power {
    struct bench *bench;
    int64_t off_since; /* carries over from unit to unit, so that a retest waits too */

    const struct power_order *order;
    size_t steps_on; /* how many steps of the way up may have taken effect */

    /* Shared with whoever calls power_trip(). */
    atomic_bool is_live;
    _Atomic enum hazard hazard; /* it stands until power_begin() */
    struct latch cut;           /* set with it */

    struct arena *arena;
    struct stored_power_step *log;
    size_t log_count;
};

/* Nobody knows how long a unit has been off when the daemon starts, so the off time starts now. */
MUST_CHECK bool power_init(struct power *power, struct bench *bench, struct error *err);
void power_destroy(struct power *power);

/*
 * Begins a job: puts the lamps out, and starts a new log in the arena. Fails if the last power-down
 * left something on, and retries it.
 */
MUST_CHECK bool power_begin(struct power *power, const struct power_order *order,
                            struct arena *arena, struct error *err);

/* After a failure, some steps may be on: power_down() must follow in any case. */
MUST_CHECK bool power_up(struct power *power, const struct latch *stop, struct error *err);

/*
 * Switches off whatever is on, and reports the first failure at the end. A hazard, earlier or
 * meanwhile, takes away the waits and is a failure: ERROR_STOPPED if it was only the fixture.
 */
MUST_CHECK bool power_down(struct power *power, struct error *err);

/* Ends a job that has gone well or not: powers down, and leaves the whole story in `err`. */
MUST_CHECK bool power_end(struct power *power, bool ok, struct error *err);

/* Between jobs, after a power-down that left something on. Says whether all is off now. */
bool power_retry_off(struct power *power);

/*
 * From any thread. False if nothing has power. Otherwise the caller must also set the latch that
 * stops the bench's thread, so that it gets to power_down().
 */
bool power_trip(struct power *power, enum hazard hazard);

/* From any thread: fails with ERROR_CONFLICT while the bench's inputs forbid any power. */
MUST_CHECK bool power_check_allowed(const struct power *power, struct error *err);

static inline bool power_is_on(const struct power *power)
{
    return power->steps_on > 0;
}
