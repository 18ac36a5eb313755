/* The audit trail. */
#pragma once

#include <jansson.h>

#include "db/db.h"

struct audit_page {
    const char *action; /* NULL for any */
    const char *before; /* the `cursor` of the last event that was seen, or NULL */
    long limit;
};

/* Newest first. */
json_t *db_audit_json(struct db *db, const struct audit_page *page, struct error *err);
