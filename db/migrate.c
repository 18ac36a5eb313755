/* Migration N is the Nth file of db/migrations. PRAGMA user_version says how many have run. */
#include <inttypes.h>
#include <string.h>

#include "base/embedded.h"
#include "db/query.h"

#define APPLICATION_ID 0x504E4C44 /* "PNLD" */

static int64_t migration_count(void)
{
    int64_t count = 0;

    while (embedded_migrations[count].path)
        count++;
    return count;
}

static bool check_ours(struct db *db, int64_t *version, struct error *err)
{
    int64_t application, tables;

    if (!query_integer(QUERY(db, "PRAGMA application_id"), &application, err) ||
        !query_integer(QUERY(db, "PRAGMA user_version"), version, err) ||
        !query_integer(QUERY(db, "SELECT count(*) FROM sqlite_schema"), &tables, err))
        return false;
    if (application != APPLICATION_ID && (tables > 0 || *version != 0))
        return fail(err, ERROR_STATION, "%s: this is another program's database", db->path);
    if (*version < 0 || *version > migration_count())
        return fail(err, ERROR_STATION,
                    "%s: schema version %" PRId64 " needs a newer paneld; this knows %" PRId64,
                    db->path, *version, migration_count());
    return true;
}

/* SQLite answers with the old mode, and no error, where it cannot change to WAL. */
static bool use_wal(struct db *db, struct error *err)
{
    struct query query = QUERY(db, "PRAGMA journal_mode = WAL");
    bool in_wal = query_next(&query) && strcmp(query_text(&query, 0), "wal") == 0;

    return query_end(&query, err) &&
           (in_wal || fail(err, ERROR_STATION, "%s: the file system cannot do WAL", db->path));
}

static bool guard_results(struct db *db, struct error *err)
{
    struct query query = QUERY(db, "SELECT group_concat(format("
                                   "  'CREATE TRIGGER IF NOT EXISTS %s_no_%s BEFORE %s ON %s BEGIN"
                                   "   SELECT RAISE(ABORT, ''results are append-only''); END;',"
                                   "  name, verb, verb, name), '')"
                                   " FROM sqlite_schema,"
                                   "  (SELECT 'update' AS verb UNION SELECT 'delete')"
                                   " WHERE type = 'table' AND name != 'station'"
                                   "  AND name NOT LIKE 'sqlite%'");
    const char *sql = query_next(&query) ? arena_strdup(&db->arena, query_text(&query, 0)) : "";

    return query_end(&query, err) && db_execute(db, sql, err);
}

static bool apply(struct db *db, int64_t version, struct error *err)
{
    const struct embedded_file *migration = &embedded_migrations[version - 1];
    const char *stamp =
        arena_printf(&db->arena, "PRAGMA application_id = %d; PRAGMA user_version = %" PRId64,
                     APPLICATION_ID, version);

    bool ok = db_begin(db, err) && db_execute(db, migration->data, err) && guard_results(db, err) &&
              db_execute(db, stamp, err);
    return db_end(db, ok, err) || fail_in(err, "migration %s", migration->path);
}

bool db_migrate(struct db *db, struct error *err)
{
    int64_t version;

    if (!check_ours(db, &version, err) || (db->lock_fd >= 0 && !use_wal(db, err)))
        return false;
    while (version < migration_count())
        if (!apply(db, ++version, err))
            return false;
    return true;
}
