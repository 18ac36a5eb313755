/* A connection to the station's SQLite file. One thread at a time may use each. */
#pragma once

#include "base/error.h"

struct db;

/* Creates the file or brings it up to date, and keeps other daemons off it until closed. */
struct db *db_open_writer(const char *path, struct error *err);

/* Only while the writer is open. */
struct db *db_open_reader(const char *path, struct error *err);

void db_close(struct db *db);
