/* The tables that are forwarded. Both databases have each, with the same columns. */
#pragma once

#include <stddef.h>

struct record_table {
    const char *name;
    const char *source; /* the table whose entry in the journal brings these rows along */
    const char *key;    /* the column that holds that entry's source_id */
};

/* Ends with a NULL name. */
extern const struct record_table record_tables[];

/* The first of them is the journal itself. */
#define JOURNAL_TABLE (&record_tables[0])

const struct record_table *record_table_find(const char *name);

/* The table whose `id` a column holds, or NULL. For the journal's source_id, ask of its source. */
const struct record_table *record_table_of_id(const struct record_table *table, const char *column);
