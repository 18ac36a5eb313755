/*
 * The central PostgreSQL database: see docs/central.md. One thread at a time may use a connection.
 * After a failure, close it: that undoes whatever was left half done.
 */
#pragma once

#include <jansson.h>

#include "base/latch.h"
#include "db/central/address.h"
#include "db/journal.h"

struct central;

/* With a latch, every later wait ends when that is set, or when the server has long been silent. */
struct central *central_open(const struct central_address *address, const struct latch *stop,
                             struct error *err);
void central_close(struct central *central);

/* For the database's owner. */

struct central_upgrade {
    int64_t from;
    int64_t to;
};

/* Runs all the migrations that are due, or none. */
MUST_CHECK bool central_migrate(struct central *central, struct central_upgrade *upgrade,
                                struct error *err);

/* Lets the role of that name forward. It keeps its number if it has one. */
MUST_CHECK bool central_add_station(struct central *central, const char *name, int64_t *number,
                                    struct error *err);

/* For a station's role. */

struct delivery {
    int64_t found;             /* the last of the station's entries that was there before */
    struct journal_place sent; /* and the last that is there now */
    int64_t lost;              /* records of this station that only the server has */
    bool has_forked;           /* it began a stream beside records that the station has lost */
};

/* Asks what the server has, and sends it the next few records, if any, in one transaction. */
MUST_CHECK bool central_deliver(struct central *central, struct db *db, const char *station,
                                struct delivery *delivery, struct error *err);

/* Compares every value that was forwarded. Gives what `panelctl central verify --json` prints. */
json_t *central_verify(struct central *central, struct db *db, struct error *err);
