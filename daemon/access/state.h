/* What the files of access/ share. */
#pragma once

#include <pthread.h>

#include "access/access.h"
#include "db/audit.h"

struct access {
    struct arena arena;
    const char *db_path;

    /* Held for a whole sign-in or change, so one PIN is hashed at a time, and parallel guesses
     * cannot outrun their count. */
    pthread_mutex_t turn;
    struct db *writer;

    pthread_mutex_t lookup; /* held only for moments: a request to stop the unit takes it */
    struct db *reader;
};

/* Takes the turn and begins a transaction. access_end() must follow even if this fails. */
MUST_CHECK bool access_begin(struct access *access, struct error *err);
MUST_CHECK bool access_end(struct access *access, bool ok, struct error *err);

/* As above, for a change that has a result, or NULL. It holds only once it is audited. */
json_t *access_end_audited(struct access *access, json_t *result, const struct access_event *event,
                           struct error *err);

/* What a badge's failed sign-ins are counted under. */
const char *badge_subject(struct arena *arena, const char *badge);
