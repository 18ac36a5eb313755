/* What the files of db/ share. */
#pragma once

#include <sqlite3.h>

#include "base/arena.h"
#include "db/db.h"

struct prepared {
    const char *sql; /* a literal, so its address identifies it */
    sqlite3_stmt *statement;
};

struct db {
    struct arena arena;
    const char *path;
    sqlite3 *sqlite;
    int lock_fd; /* -1 unless it is the writer of a file */
    struct prepared *prepared;
    size_t prepared_count;
    struct lot_count *count; /* the latest that tallies.c made, or NULL */
    struct arena count_arena;
};

/* Sets the error from SQLite's last one. Always false. */
bool db_failed(struct db *db, struct error *err);

/* Runs SQL that has no parameters, and may be several statements. */
MUST_CHECK bool db_execute(struct db *db, const char *sql, struct error *err);

/* A relative path gets "./", so that SQLite cannot take it for ":memory:" or a URI. */
const char *db_file_name(struct arena *arena, const char *path);
