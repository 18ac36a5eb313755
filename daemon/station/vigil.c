/* What the bench's thread does for a powered unit while it waits for a person. */
#include <time.h>

#include "station/state.h"

bool station_patrol(struct station *station, struct error *err)
{
    int64_t now = clock_now(clock_real());

    if (!power_is_on(&station->power) || now < station->patrol_due)
        return true;
    station->patrol_due = now + PATROL_PERIOD_NS;
    pthread_mutex_unlock(&station->state);
    bool ok = bench_patrol(station->bench, err);
    pthread_mutex_lock(&station->state);
    return ok;
}

bool station_nap(struct station *station, struct error *err)
{
    int64_t until = clock_now(clock_real()) + PATROL_PERIOD_NS;

    pulse_beat();
    pthread_cond_clockwait(&station->asked, &station->state, CLOCK_MONOTONIC,
                           &(struct timespec){until / NS_PER_S, until % NS_PER_S});

    /* A flip comes first, and ends with a patrol of its own. */
    return station->stop.is_set || attempt_awaits_flip(station->attempt) ||
           station_patrol(station, err);
}

bool station_is_unattended(const struct station *station, int64_t since)
{
    return power_is_on(&station->power) &&
           clock_now(clock_real()) - since >= bench_unattended_ns(station->bench);
}

bool station_check_attended(const struct station *station, int64_t since, struct error *err)
{
    return !station_is_unattended(station, since) ||
           fail(err, ERROR_STOPPED, "the unit was left unattended for %g s",
                (double)bench_unattended_ns(station->bench) / NS_PER_S);
}
