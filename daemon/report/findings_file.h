/* The findings CSV of docs/files.md. */
#pragma once

#include "base/csv/table.h"
#include "grading/finding.h"

struct unit_findings {
    const char *serial;
    long line; /* where it first appears */
    struct finding *findings;
    size_t finding_count;
};

struct findings_file {
    struct unit_findings *units; /* in draw order; at least one */
    size_t unit_count;
    long simulated_line; /* the first that is marked as simulated, or 0 */
};

/* All or nothing. The result lives in the arena. */
MUST_CHECK bool findings_file_read(struct arena *arena, const struct profile *profile,
                                   const struct table_source *source, struct findings_file *file,
                                   struct error *err);
