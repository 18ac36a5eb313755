/* A lot's whole record, written unit by unit so that its size does not matter. */
#pragma once

#include <stdint.h>
#include <stdio.h>

#include "db/db.h"

struct report_format {
    const char *name;
    const char *content_type;
    const char *extension;
    bool (*write)(struct db *db, int64_t lot_id, FILE *out, struct error *err);
};

/* The error lists the formats that there are. */
const struct report_format *report_format_find(const char *name, struct error *err);

/* From one state of the database, whatever is committed meanwhile. Fails if `out` does. */
MUST_CHECK bool lot_report_write(const struct report_format *format, struct db *db, int64_t lot_id,
                                 FILE *out, struct error *err);
