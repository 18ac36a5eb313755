/* A question about a plan, which reads the same from flags as from a URL. */
#pragma once

#include <jansson.h>

#include "sampling/plan.h"

enum plan_field {
    PLAN_LOT_SIZE,
    PLAN_AQL,
    PLAN_LEVEL,
    PLAN_SEVERITY,
    PLAN_STANDARD,
    PLAN_COUNTING,
    PLAN_SAMPLE_SIZE,
    PLAN_ACCEPT,
    PLAN_REJECT,
    PLAN_PANEL,
    PLAN_ISOLATED,
    PLAN_LIMITING_QUALITY,
    PLAN_FIELD_COUNT,
};

struct plan_query {
    const char *const *names;             /* what errors call each field */
    const char *values[PLAN_FIELD_COUNT]; /* NULL where not given */
};

/* `scheme` is that of the panel that the query names, and NULL if it names none. */
json_t *plan_query_answer(const struct plan_query *query, const struct scheme *scheme,
                          struct error *err);

/* For a plan that is settled already: reads only PLAN_ISOLATED and PLAN_LIMITING_QUALITY. */
json_t *plan_query_risks(const struct plan_query *query, const struct lot_plan *lot,
                         struct error *err);
