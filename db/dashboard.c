#include "db/dashboard.h"

#include <inttypes.h>
#include <math.h>

#include "base/buffer.h"
#include "db/query.h"

/* These keep a request's work the same however large the database grows. */
#define SELECTED_LOTS_MAX 200
#define SELECTED_UNITS_MAX 10000

#define AMONG_IDS "IN (SELECT value FROM json_each(?1))"

json_t *db_dashboard_sources(struct db *db, struct error *err)
{
    return query_rows(QUERY(db, "SELECT panel, supplier, simulated, max(id) AS last_lot_id"
                                " FROM lots WHERE resubmits_id IS NULL"
                                " AND id NOT IN (SELECT lot_id FROM trials)"
                                " GROUP BY supplier COLLATE NOCASE, panel, simulated"
                                " ORDER BY last_lot_id DESC"),
                      err);
}

static bool select_lots(struct db *db, struct arena *arena, const struct dashboard_filter *filter,
                        struct selection *selection, struct error *err)
{
    struct buffer ids = {.arena = arena};
    int64_t lots = 0, units = 0;
    struct query query = QUERY(
        db,
        "SELECT id, (SELECT drawn FROM tallies WHERE lot_id = lots.id ORDER BY id DESC LIMIT 1)"
        " FROM lots WHERE panel = ?1 AND simulated = ?2 AND resubmits_id IS NULL"
        "  AND id NOT IN (SELECT lot_id FROM trials)"
        "  AND (?3 IS NULL OR supplier = ?3 COLLATE NOCASE)"
        "  AND (?4 IS NULL OR date(opened_at) >= ?4) AND (?5 IS NULL OR date(opened_at) <= ?5)"
        " ORDER BY id DESC",
        sql_text(filter->panel), sql_integer(filter->simulated), sql_name(filter->supplier),
        sql_name(filter->from), sql_name(filter->to));

    buffer_printf(&ids, "[");
    while (query_next(&query)) {
        selection->truncated = lots == SELECTED_LOTS_MAX || units >= SELECTED_UNITS_MAX;
        if (selection->truncated)
            break;
        buffer_printf(&ids, "%s%" PRId64, lots++ ? "," : "", query_int(&query, 0));
        units += query_int(&query, 1);
    }
    buffer_printf(&ids, "]");
    selection->lot_ids = ids.data;
    return query_end(&query, err);
}

bool db_dashboard_select(struct db *db, struct arena *arena, const struct dashboard_filter *filter,
                         struct selection *selection, struct error *err)
{
    *selection = (struct selection){0};
    if (!select_lots(db, arena, filter, selection, err))
        return false;

    struct query query = QUERY(db,
                               "SELECT json_group_array(attempt_id) FROM unit_results"
                               " WHERE counts AND lot_id " AMONG_IDS,
                               sql_text(selection->lot_ids));
    if (query_next(&query))
        selection->attempt_ids = arena_strdup(arena, query_text(&query, 0));
    return query_end(&query, err);
}

static struct query lots_query(struct db *db, const struct selection *selection)
{
    return QUERY(db,
                 "SELECT l.lot_id AS id, lot, supplier, opened_at, verdict,"
                 " coalesce(tested, 0) AS tested, coalesce(passed, 0) AS good,"
                 " (SELECT json_group_object(class, severity) FROM plans"
                 "  WHERE lot_id = l.lot_id) AS severities"
                 " FROM lot_results l LEFT JOIN ("
                 "  SELECT lot_id, count(*) AS tested, sum(verdict = 'pass') AS passed"
                 "  FROM attempts JOIN outcomes ON attempt_id = id"
                 "  WHERE id IN (SELECT value FROM json_each(?2)) GROUP BY lot_id) USING (lot_id)"
                 " WHERE l.lot_id " AMONG_IDS " ORDER BY l.lot_id",
                 sql_text(selection->lot_ids), sql_text(selection->attempt_ids));
}

static struct query defects_query(struct db *db, const struct selection *selection)
{
    return QUERY(db,
                 "SELECT origin, name, count(*) AS units, sum(verdict = 'fail') AS failed FROM ("
                 "  SELECT 'finding' AS origin, kind AS name, attempt_id FROM finding_results"
                 "  WHERE attempt_id " AMONG_IDS " UNION"
                 "  SELECT 'measurement', name, attempt_id"
                 "  FROM outcomes o CROSS JOIN measurements m USING (attempt_id)"
                 "  WHERE attempt_id " AMONG_IDS " AND o.verdict = 'fail' AND m.verdict = 'fail')"
                 " JOIN outcomes USING (attempt_id)"
                 " GROUP BY origin, name ORDER BY units DESC, failed DESC, name",
                 sql_text(selection->attempt_ids));
}

/* A cast rounds towards zero, so a finding just off the top or left falls in the edge's cell. */
static struct query places_query(struct db *db, const struct selection *selection)
{
    return QUERY(db,
                 "SELECT CAST(x_mm / ?2 AS INTEGER) * ?2 AS x_mm,"
                 " CAST(y_mm / ?2 AS INTEGER) * ?2 AS y_mm, count(*) AS findings"
                 " FROM finding_results f"
                 " WHERE attempt_id " AMONG_IDS " AND f.x_mm NOT NULL AND f.y_mm NOT NULL"
                 " GROUP BY 1, 2",
                 sql_text(selection->attempt_ids), sql_integer(PLACE_CELL_MM));
}

bool db_dashboard_counts(struct db *db, const struct selection *selection, json_t *object,
                         struct error *err)
{
    return query_into(object, "lots", lots_query(db, selection), err) &&
           query_into(object, "defects", defects_query(db, selection), err) &&
           query_into(object, "places", places_query(db, selection), err);
}

static double limit_to_double(decimal limit)
{
    return limit == DECIMAL_NONE ? NAN : decimal_to_double(limit);
}

bool db_dashboard_series(struct db *db, struct arena *arena, const struct selection *selection,
                         const char *name, struct series *series, struct error *err)
{
    decimal low = DECIMAL_NONE, high = DECIMAL_NONE;
    struct query query = QUERY(db,
                               "SELECT value, low, high, serial, lot_id"
                               " FROM measurements JOIN attempts ON id = attempt_id"
                               " WHERE attempt_id " AMONG_IDS " AND name = ?2 AND value NOT NULL"
                               "  AND verdict IN ('pass', 'fail', 'recorded') ORDER BY attempt_id",
                               sql_text(selection->attempt_ids), sql_text(name));

    *series = (struct series){.points = json_array()};
    while (query_next(&query)) {
        double value = decimal_to_double(query_decimal(&query, 0));

        series->limits_vary |= series->count > 0 && (low != query_decimal(&query, 1) ||
                                                     high != query_decimal(&query, 2));
        low = query_decimal(&query, 1);
        high = query_decimal(&query, 2);
        *ARENA_PUSH(arena, series->values, series->count) = value;
        json_array_append_new(series->points, json_pack("{s:f, s:s, s:I}", "value", value, "serial",
                                                        query_text(&query, 3), "lot_id",
                                                        (json_int_t)query_int(&query, 4)));
    }
    series->low = limit_to_double(low);
    series->high = limit_to_double(high);
    return query_end(&query, err);
}

json_t *db_attempt_label(struct db *db, int64_t attempt_id, struct error *err)
{
    return query_row(QUERY(db,
                           "SELECT lot, serial, started_at FROM unit_results WHERE attempt_id = ?",
                           sql_integer(attempt_id)),
                     "attempt", err);
}
