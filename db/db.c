#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <unistd.h>

#include "db/connection.h"
#include "db/migrate.h"
#include "db/summaries.h"

#define BUSY_TIMEOUT_MS 5000

bool db_failed(struct db *db, struct error *err)
{
    return fail(err, ERROR_STATION, "%s: %s", db->path, sqlite3_errmsg(db->sqlite));
}

bool db_execute(struct db *db, const char *sql, struct error *err)
{
    return sqlite3_exec(db->sqlite, sql, NULL, NULL, NULL) == SQLITE_OK || db_failed(db, err);
}

bool db_begin(struct db *db, struct error *err)
{
    return db_execute(db, "BEGIN IMMEDIATE", err);
}

bool db_end(struct db *db, bool ok, struct error *err)
{
    if (ok && db_execute(db, "COMMIT", err))
        return true;
    sqlite3_exec(db->sqlite, "ROLLBACK", NULL, NULL, NULL);
    return false;
}

/*
 * flock() is independent of SQLite's own POSIX locks. Closing this descriptor would cancel
 * those, though, so it stays open until every connection is closed.
 */
static bool claim_file(struct db *db, struct error *err)
{
    db->lock_fd = open(db->path, O_RDWR | O_CREAT | O_CLOEXEC, 0644);
    if (db->lock_fd < 0)
        return fail(err, ERROR_STATION, "%s: %m", db->path);
    if (flock(db->lock_fd, LOCK_EX | LOCK_NB) == 0)
        return true;
    return fail(err, ERROR_STATION, "%s: %s", db->path,
                errno == EWOULDBLOCK ? "another paneld is using this database" : strerror(errno));
}

const char *db_file_name(struct arena *arena, const char *path)
{
    return arena_printf(arena, "%s%s", path[0] == '/' ? "" : "./", path);
}

static const char *file_name(struct db *db)
{
    return db_file_name(&db->arena, db->path);
}

static bool connect_to(struct db *db, const char *name, int flags, struct error *err)
{
    if (sqlite3_open_v2(name, &db->sqlite, flags | SQLITE_OPEN_NOMUTEX, NULL) != SQLITE_OK)
        return db_failed(db, err);
    sqlite3_busy_timeout(db->sqlite, BUSY_TIMEOUT_MS);
    return db_execute(db, "PRAGMA synchronous = FULL; PRAGMA foreign_keys = ON", err);
}

static struct db *db_new(const char *path)
{
    struct db *db = allocate(1, sizeof(*db));

    db->path = arena_strdup(&db->arena, path);
    db->lock_fd = -1;
    return db;
}

/* Without the -wal and -shm files, a user who cannot write the folder cannot read either. */
static void keep_wal_files(struct db *db)
{
    sqlite3_file_control(db->sqlite, "main", SQLITE_FCNTL_PERSIST_WAL, &(int){1});
}

struct db *db_open_writer(const char *path, struct error *err)
{
    struct db *db = db_new(path);

    if (!claim_file(db, err) || !connect_to(db, file_name(db), SQLITE_OPEN_READWRITE, err) ||
        !db_migrate(db, embedded_migrations, err) || !db_restore_summaries(db, err)) {
        db_close(db);
        return NULL;
    }
    keep_wal_files(db);
    return db;
}

struct db *db_open_reader(const char *path, struct error *err)
{
    struct db *db = db_new(path);

    if (connect_to(db, file_name(db), SQLITE_OPEN_READONLY, err))
        return db;
    db_close(db);
    return NULL;
}

struct db *db_open_guest(const char *path, struct error *err)
{
    struct db *db = db_new(path);

    if (!connect_to(db, file_name(db), SQLITE_OPEN_READWRITE, err)) {
        db_close(db);
        return NULL;
    }
    keep_wal_files(db);
    return db;
}

struct db *db_open_scratch(struct error *err)
{
    struct db *db = db_new("scratch database");

    if (connect_to(db, "", SQLITE_OPEN_READWRITE | SQLITE_OPEN_CREATE, err) &&
        db_migrate(db, embedded_migrations, err))
        return db;
    db_close(db);
    return NULL;
}

void db_close(struct db *db)
{
    if (!db)
        return;
    for (size_t i = 0; i < db->prepared_count; i++)
        sqlite3_finalize(db->prepared[i].statement);
    sqlite3_close(db->sqlite);
    if (db->lock_fd >= 0)
        close(db->lock_fd);
    arena_free(&db->count_arena);
    arena_free(&db->arena);
    free(db);
}
