/*
 * How a station's journal lies in the central one, and so what its ids are there.
 *
 * A restored database uses ids again, and the server may hold the records that had them before.
 * Those stay. What the station writes from the restore on goes into a new stream:
 *
 *     stream 0   1 2 3 4 5 6        4 to 6 were lost in the restore
 *     stream 1         4 5 6 7 8    the station's lineage is 1 to 3 of stream 0, then stream 1
 *
 * A row's central id is its station's number, its stream's and its own id, side by side in decimal.
 * The station remembers nothing of this: the entries' random marks tell it anew each time.
 */
#pragma once

#include "db/central/link.h"
#include "db/central/tables.h"

/* The central schema relies on these. */
#define IDS_PER_STREAM INT64_C(1000000000)
#define IDS_PER_STATION (1000 * IDS_PER_STREAM)

struct stream {
    int64_t base;        /* what it adds to an id */
    struct span entries; /* of the station's, those that the server has in it; may be none */
    int64_t *ids_before; /* the greatest that older streams hold, for each of record_tables */
};

struct lineage {
    const char *station;
    struct stream *streams; /* oldest first; new entries go into the last */
    size_t count;
    int64_t lost;      /* how many further entries the server has of this station */
    bool has_forked;   /* the last is yet to begin, beside records that the station lacks */
    bool has_restores; /* the station has or will have several streams, of the lineage or not */
};

/* Within a transaction. It is that of the station whose role is connected. */
MUST_CHECK bool lineage_find(struct lineage *lineage, struct arena *arena, struct central *central,
                             struct db *db, struct error *err);

/* The last of the station's entries that the server has, or 0. */
int64_t lineage_end(const struct lineage *lineage);

/* Whether the server may have a row of this table already, from before a restore. */
bool lineage_may_repeat(const struct lineage *lineage, const struct record_table *table);

int64_t lineage_central_id(const struct lineage *lineage, const struct record_table *table,
                           int64_t id);
