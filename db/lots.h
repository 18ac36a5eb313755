/* Lots and their frozen plans. Each call is one transaction. */
#pragma once

#include <jansson.h>

#include "db/db.h"
#include "profile/profile.h"
#include "sampling/plan.h"

struct new_lot {
    const char *name;
    const char *supplier; /* may be NULL, like the operator */
    const char *operator_name;
    const struct profile *profile;
    struct lot_plan plan;
    bool simulated;
};

/* ERROR_CONFLICT if the name is taken. */
MUST_CHECK bool db_add_lot(struct db *db, const struct new_lot *lot, int64_t *id,
                           struct error *err);

/* The profile as it was when the lot was opened. The text lives in the arena. */
const char *db_lot_profile(struct db *db, struct arena *arena, int64_t lot_id, struct error *err);

/* The lot that the operator's page works on; 0 if there is none yet. */
MUST_CHECK bool db_current_lot(struct db *db, int64_t *lot_id, struct error *err);
MUST_CHECK bool db_set_current_lot(struct db *db, int64_t lot_id, struct error *err);

struct lot_filter {
    const char *name; /* NULL for any */
    int64_t before;   /* an id */
    long limit;
};

/* As docs/api.md describes them. */
json_t *db_lot_json(struct db *db, int64_t lot_id, struct error *err);
json_t *db_lots_json(struct db *db, const struct lot_filter *filter, struct error *err);
json_t *db_units_json(struct db *db, int64_t lot_id, struct error *err);
