/* Monotonic time in nanoseconds, real or virtual. Every wait on the bench goes through here. */
#pragma once

#include <stdint.h>
#include <time.h>

#include "base/latch.h"

#define NS_PER_US INT64_C(1000)
#define NS_PER_MS INT64_C(1000000)
#define NS_PER_S INT64_C(1000000000)

struct clock {
    int64_t (*now)(struct clock *clock);
    /* Sleeps until `when` at the latest, and not while `wake_fd` (which may be -1) is readable. */
    void (*sleep)(struct clock *clock, int64_t when, int wake_fd);
};

struct clock *clock_real(void);

/* So long from now in real time, for pthread_cond_clockwait() on CLOCK_MONOTONIC. */
struct timespec deadline_in(int64_t ns);

/* Stands still, and jumps to the end of each wait. */
struct virtual_clock {
    struct clock clock;
    _Atomic int64_t now;
};

struct clock *virtual_clock_init(struct virtual_clock *virtual);

int64_t clock_now(struct clock *clock);

/* A wait that nothing may shorten, such as those of a power-down. */
void clock_sleep_until(struct clock *clock, int64_t when);

/* Fails with ERROR_STOPPED as soon as `stop`, which may be NULL, is set. */
MUST_CHECK bool clock_wait_until(struct clock *clock, int64_t when, const struct latch *stop,
                                 struct error *err);
