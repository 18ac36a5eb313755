/* What QA records of a trial. None of it touches the bench. */
#include "station/trial.h"

#include "station/state.h"

bool station_open_trial(struct station *station, const struct new_trial *trial, int64_t *id,
                        struct error *err)
{
    if (!bench_suits(station->bench, trial->profile, err))
        return false;
    pthread_mutex_lock(&station->records);
    bool ok = db_add_trial(station->db, trial, bench_simulator(station->bench) != NULL, id, err);
    pthread_mutex_unlock(&station->records);
    return ok;
}

bool station_begin_stress(struct station *station, const struct new_stress *stress, int64_t *id,
                          struct error *err)
{
    struct stretch stretch = {0};

    pthread_mutex_lock(&station->records);
    bool ok = db_begin_stress(station->db, stress, &stretch, err);
    pthread_mutex_unlock(&station->records);
    *id = stretch.id;
    return ok;
}

bool station_end_stress(struct station *station, const struct stress_end *end, struct error *err)
{
    pthread_mutex_lock(&station->records);
    bool ok = db_end_stress(station->db, end, err);
    pthread_mutex_unlock(&station->records);
    return ok;
}
