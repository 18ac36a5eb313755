#include "db/attempts.h"

#include "base/identity.h"
#include "base/version.h"
#include "db/outcomes.h"
#include "db/query.h"

static const char *const inspection_names[] = {"operator", "file", "import"};

static bool read_text(struct query query, struct arena *arena, const char **text, struct error *err)
{
    *text = query_next(&query) ? arena_strdup(arena, query_text(&query, 0)) : NULL;
    return query_end(&query, err);
}

/* A unit whose attempts were all voided is out of the draw, and a retest gives it its old place. */
static bool read_position(struct db *db, int64_t lot_id, const char *serial,
                          struct unit_history *history, struct error *err)
{
    struct query query =
        QUERY(db,
              "SELECT (SELECT count(*) + 1 FROM lot_units"
              "  WHERE lot_id = ?1 AND serial != ?2 AND drawn_by < first),"
              " EXISTS (SELECT 1 FROM unit_results WHERE lot_id = ?1 AND serial = ?2"
              "  AND verdict IN ('pass', 'fail', 'undecided') AND NOT voided)"
              " FROM (SELECT id AS first FROM attempts JOIN outcomes ON attempt_id = id"
              "  WHERE lot_id = ?1 AND serial = ?2 AND verdict IN ('pass', 'fail', 'undecided')"
              "  ORDER BY number LIMIT 1)",
              sql_integer(lot_id), sql_text(serial));
    bool found = query_next(&query);

    history->position = found ? (long)query_int(&query, 0) : 0;
    history->is_drawn = found && query_int(&query, 1);
    return query_end(&query, err);
}

bool db_unit_history(struct db *db, struct arena *arena, int64_t lot_id, const char *serial,
                     struct unit_history *history, struct error *err)
{
    return read_position(db, lot_id, serial, history, err) &&
           read_text(QUERY(db,
                           "SELECT verdict FROM unit_results"
                           " WHERE lot_id = ? AND serial = ? AND counts ORDER BY attempt",
                           sql_integer(lot_id), sql_text(serial)),
                     arena, &history->counted, err) &&
           read_text(QUERY(db,
                           "SELECT serial FROM attempts WHERE serial = ?2 COLLATE NOCASE"
                           " AND serial != ?2 AND +lot_id = ?1",
                           sql_integer(lot_id), sql_text(serial)),
                     arena, &history->lookalike, err) &&
           read_text(QUERY(db,
                           "SELECT lot FROM unit_results WHERE lot_id != ?"
                           " AND serial = ? COLLATE NOCASE ORDER BY attempt_id DESC LIMIT 1",
                           sql_integer(lot_id), sql_text(serial)),
                     arena, &history->other_lot, err);
}

bool db_add_finding(struct db *db, int64_t attempt_id, const struct screen *screen,
                    const struct finding *finding, int64_t *id, struct error *err)
{
    struct point place;

    if (!finding_place(screen, finding, &place))
        place = (struct point){finding->x_mm, finding->y_mm};
    return query_insert(
        QUERY(db,
              "INSERT INTO findings (attempt_id, kind, \"column\", \"row\", color, x_mm, y_mm,"
              " length_mm, width_mm, depth_mm, zone, call, note)"
              " VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
              sql_integer(attempt_id), sql_text(finding->kind->name), sql_id(finding->column),
              sql_id(finding->row), sql_name(color_names[finding->color]), sql_decimal(place.x_mm),
              sql_decimal(place.y_mm), sql_decimal(finding->length_mm),
              sql_decimal(finding->width_mm), sql_decimal(finding->depth_mm),
              sql_text(zone_names[finding->zone]), sql_name(call_names[finding->call]),
              sql_text(finding->note)),
        id, err);
}

bool db_withdraw_finding(struct db *db, int64_t finding_id, struct error *err)
{
    return query_run(
        QUERY(db, "INSERT INTO withdrawals (finding_id) VALUES (?)", sql_integer(finding_id)), err);
}

static bool insert_attempt(struct db *db, const struct new_attempt *attempt, int64_t *id,
                           struct error *err)
{
    int64_t finding_id;
    bool ok = query_insert(
        QUERY(db,
              "INSERT INTO attempts (lot_id, serial, uuid, operator, inspection, station, software,"
              " source, digest, number) SELECT ?1, ?2, ?3, ?4, ?5, ?6, ?7, ?8, ?9,"
              " coalesce(max(number), 0) + 1 FROM attempts WHERE lot_id = ?1 AND serial = ?2",
              sql_integer(attempt->lot_id), sql_text(attempt->serial), sql_text(uuid_make().text),
              sql_text(attempt->operator_name), sql_text(inspection_names[attempt->inspection]),
              sql_text(attempt->station), sql_text(PANELD_VERSION), sql_text(attempt->source),
              sql_text(attempt->digest)),
        id, err);

    for (size_t i = 0; ok && i < attempt->finding_count; i++)
        ok = db_add_finding(db, *id, attempt->screen, &attempt->findings[i], &finding_id, err);
    return ok;
}

bool db_start_attempt(struct db *db, const struct new_attempt *attempt, int64_t *id,
                      struct error *err)
{
    return db_interrupt_attempt(db, err) &&
           db_end(db, db_begin(db, err) && insert_attempt(db, attempt, id, err), err);
}

bool db_was_imported(struct db *db, const struct new_attempt *attempt, bool *known,
                     struct error *err)
{
    int64_t id;
    bool ok = query_integer(
        QUERY(db, "SELECT id FROM attempts WHERE lot_id = ? AND serial = ? AND digest = ?",
              sql_integer(attempt->lot_id), sql_text(attempt->serial), sql_text(attempt->digest)),
        &id, err);

    *known = id != 0;
    return ok;
}

bool db_import_attempt(struct db *db, const struct new_attempt *attempt, struct outcome *outcome,
                       struct error *err)
{
    return insert_attempt(db, attempt, &outcome->attempt_id, err) &&
           db_insert_outcome(db, outcome, err);
}

/* Only the latest attempt can be open, since each start ends the one before. */
bool db_interrupt_attempt(struct db *db, struct error *err)
{
    struct outcome outcome = {
        .grade.verdict = VERDICT_INTERRUPTED,
        .reason = "the station stopped before it could store an outcome",
    };

    if (!query_integer(QUERY(db, "SELECT id FROM attempts WHERE id = (SELECT max(id) FROM attempts)"
                                 " AND id NOT IN (SELECT attempt_id FROM outcomes)"),
                       &outcome.attempt_id, err))
        return false;
    return outcome.attempt_id == 0 || db_end_attempt(db, &outcome, err);
}

bool db_latest_attempt(struct db *db, int64_t lot_id, int64_t *id, struct error *err)
{
    return query_integer(
        QUERY(db, "SELECT max(id) FROM attempts WHERE lot_id = ?", sql_integer(lot_id)), id, err);
}
