/* Plans with their risks, as docs/sampling.md describes them. Each result is a new reference. */
#pragma once

#include <jansson.h>

#include "sampling/plan.h"

struct risk_options {
    bool isolated;            /* only where units are counted, and the lot size is known */
    decimal limiting_quality; /* or DECIMAL_NONE */
};

/*
 * One plan, under the lot size, standard, level and counting of `lot`. A plan that is from no table
 * has no code letter; it may have DECIMAL_NONE for its AQL, and 0 for its lot size.
 */
json_t *plan_json(const struct lot_plan *lot, const struct plan *plan,
                  const struct risk_options *options);

/* Every sampled class, gravest first. */
json_t *lot_plan_json(const struct lot_plan *lot, const struct risk_options *options);
