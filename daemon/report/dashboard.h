/* The dashboard's figures, as docs/dashboard.md describes them. */
#pragma once

#include "db/dashboard.h"

json_t *dashboard_json(struct db *db, struct arena *arena, const struct dashboard_filter *filter,
                       struct error *err);

json_t *dashboard_measurement_json(struct db *db, struct arena *arena,
                                   const struct dashboard_filter *filter, const char *name,
                                   struct error *err);
