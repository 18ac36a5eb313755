#include "station/scribe.h"

#include <stdlib.h>

#include "base/thread.h"
#include "db/stresses.h"
#include "station/state.h"

struct scribe {
    struct station *station;
    int64_t stress_id;
    pthread_t thread;

    pthread_mutex_t lock; /* for the rest, and only ever held for moments */
    pthread_cond_t asked;
    json_t *rows;
    bool is_finishing;
    bool has_failed;
    struct error failure;
};

/* Needs the lock, and lets go of it meanwhile. */
static void store_rows(struct scribe *scribe)
{
    json_t *rows = scribe->rows;
    struct error err;

    scribe->rows = json_array();
    pthread_mutex_unlock(&scribe->lock);

    pthread_mutex_lock(&scribe->station->records);
    bool ok = db_log_currents(scribe->station->db, scribe->stress_id, rows, &err);
    pthread_mutex_unlock(&scribe->station->records);
    json_decref(rows);

    pthread_mutex_lock(&scribe->lock);
    if (!ok) {
        error_prefix(&err, "the current log could not be stored");
        scribe->has_failed = true;
        scribe->failure = err;
    }
}

static void *run(void *context)
{
    struct scribe *scribe = context;

    pthread_mutex_lock(&scribe->lock);
    while (!scribe->has_failed) {
        if (json_array_size(scribe->rows) > 0)
            store_rows(scribe);
        else if (scribe->is_finishing)
            break;
        else
            pthread_cond_wait(&scribe->asked, &scribe->lock);
    }
    pthread_mutex_unlock(&scribe->lock);
    return NULL;
}

static void scribe_free(struct scribe *scribe)
{
    json_decref(scribe->rows);
    free(scribe);
}

static bool check_sound(const struct scribe *scribe, struct error *err)
{
    if (scribe->has_failed)
        *err = scribe->failure;
    return !scribe->has_failed;
}

struct scribe *scribe_start(struct station *station, int64_t stress_id, struct error *err)
{
    struct scribe *scribe = allocate(1, sizeof(*scribe));

    *scribe = (struct scribe){
        .station = station,
        .stress_id = stress_id,
        .lock = PTHREAD_MUTEX_INITIALIZER,
        .asked = PTHREAD_COND_INITIALIZER,
        .rows = json_array(),
    };

    if (thread_start(&scribe->thread, run, scribe, err))
        return scribe;
    scribe_free(scribe);
    return NULL;
}

bool scribe_add(struct scribe *scribe, json_t *rows, struct error *err)
{
    pthread_mutex_lock(&scribe->lock);
    json_array_extend(scribe->rows, rows);
    json_decref(rows);
    bool ok = check_sound(scribe, err);
    pthread_cond_signal(&scribe->asked);
    pthread_mutex_unlock(&scribe->lock);
    return ok;
}

bool scribe_finish(struct scribe *scribe, struct error *err)
{
    pthread_mutex_lock(&scribe->lock);
    scribe->is_finishing = true;
    pthread_cond_signal(&scribe->asked);
    pthread_mutex_unlock(&scribe->lock);
    pthread_join(scribe->thread, NULL);

    bool ok = check_sound(scribe, err);
    scribe_free(scribe);
    return ok;
}
