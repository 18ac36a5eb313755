#include "base/pulse.h"

#include <time.h>

#include "base/clock.h"

static _Thread_local struct pulse *own;

void pulse_adopt(struct pulse *pulse)
{
    own = pulse;
}

void pulse_beat(void)
{
    if (own)
        own->has_beaten = true;
}

void pulse_wait(pthread_cond_t *condition, pthread_mutex_t *mutex)
{
    struct timespec deadline = deadline_in(PULSE_PERIOD_MS * NS_PER_MS);

    pulse_beat();
    pthread_cond_clockwait(condition, mutex, CLOCK_MONOTONIC, &deadline);
}

bool pulse_take(struct pulse *pulse)
{
    return atomic_exchange(&pulse->has_beaten, false);
}
