/* A lot's verdict, from its stored attempts. */
#include "db/lots.h"

#include "db/query.h"
#include "db/trials.h"
#include "sampling/tally.h"

#define REMARKS_MAX 10

struct draw {
    struct drawn_unit *units;
    size_t count;
    json_t *remarks; /* on attempts that count nowhere */
};

bool db_lot_plan(struct db *db, int64_t lot_id, struct lot_plan *plan, struct error *err)
{
    struct query query = QUERY(db,
                               "SELECT lot_size, standard, level, counting, two_minors, class, aql,"
                               " severity, code_letter, sample_size, accept, reject"
                               " FROM lots JOIN plans ON lot_id = id WHERE id = ?",
                               sql_integer(lot_id));

    *plan = (struct lot_plan){0};
    while (query_next(&query)) {
        plan->lot_size = query_int(&query, 0);
        plan->standard = query_choice(&query, 1, standard_names);
        plan->level = query_choice(&query, 2, level_names);
        plan->counting = query_choice(&query, 3, counting_names);
        plan->two_minors = query_choice(&query, 4, two_minors_names);
        plan->classes[query_choice(&query, 5, class_names)] = query_plan(&query, 6);
    }
    return query_end(&query, err) &&
           (plan->lot_size > 0 || fail(err, ERROR_NOT_FOUND, "there is no such lot"));
}

static bool read_draw(struct db *db, struct arena *arena, int64_t lot_id, struct draw *draw,
                      struct error *err)
{
    struct query query = QUERY(db,
                               "SELECT serial, verdict, minor_defects, major_defects,"
                               " critical_defects FROM lot_units JOIN outcomes USING (attempt_id)"
                               " WHERE lot_id = ? AND drawn_by IS NOT NULL ORDER BY drawn_by",
                               sql_integer(lot_id));

    while (query_next(&query)) {
        *ARENA_PUSH(arena, draw->units, draw->count) = (struct drawn_unit){
            .serial = arena_strdup(arena, query_text(&query, 0)),
            .verdict = query_choice(&query, 1, verdict_names),
            .defects = {[CLASS_MINOR] = query_int(&query, 2),
                        [CLASS_MAJOR] = query_int(&query, 3),
                        [CLASS_CRITICAL] = query_int(&query, 4)},
        };
    }
    return query_end(&query, err);
}

/*
 * Neither Stop, a void nor a retest may make a bad unit vanish, so whoever reads the verdict is
 * told of over-currents, of units that were put aside ungraded, of voids, and of faults that were
 * seen on units that count as good.
 */
static bool read_remarks(struct db *db, int64_t lot_id, struct draw *draw, struct error *err)
{
    struct query query = QUERY(
        db,
        "SELECT format('Attempt %d of %s ended in an %s.', a.number, a.serial, o.reason)"
        " FROM attempts a JOIN outcomes o ON o.attempt_id = a.id"
        " WHERE a.lot_id = ?1 AND o.over_current AND a.id NOT IN (SELECT attempt_id FROM voids)"
        " UNION ALL"
        " SELECT format('Units that were imported, and not tested on a bench: %d.', count(*))"
        " FROM unit_results WHERE lot_id = ?1 AND inspection = 'import' AND counts"
        " HAVING count(*) > 0"
        " UNION ALL"
        " SELECT format('%s was started but never graded, so it is not in the sample.', serial)"
        " FROM lot_units WHERE lot_id = ?1 AND drawn_by IS NULL"
        "  AND attempt_id NOT IN (SELECT attempt_id FROM voids)"
        " UNION ALL"
        " SELECT format('Attempt %d of %s (%s) was voided: %s', attempt, serial, verdict,"
        "  void_reason) FROM unit_results WHERE lot_id = ?1 AND voided"
        " UNION ALL"
        " SELECT format('%s counts as a pass, but showed a %s fault in attempt %d (%s).',"
        "  a.serial, o.worst_seen, a.number, o.verdict)"
        " FROM attempts a JOIN outcomes o ON o.attempt_id = a.id"
        " WHERE a.lot_id = ?1 AND o.worst_seen IS NOT NULL"
        "  AND a.id NOT IN (SELECT attempt_id FROM voids) AND 'pass' = (SELECT verdict"
        "  FROM unit_results WHERE lot_id = ?1 AND serial = a.serial AND counts)",
        sql_integer(lot_id));
    long more = 0;

    while (query_next(&query)) {
        if (json_array_size(draw->remarks) < REMARKS_MAX)
            json_array_append_new(draw->remarks, json_string(query_text(&query, 0)));
        else
            more++;
    }
    if (more > 0)
        json_array_append_new(draw->remarks, json_sprintf("There are %ld more like these.", more));
    return query_end(&query, err);
}

static const char *write_notes(struct arena *arena, const struct tally *tally,
                               const struct draw *draw)
{
    json_t *notes = json_array();

    for (size_t i = 0; i < tally->note_count; i++)
        json_array_append_new(notes, json_string(tally->notes[i]));
    json_array_extend(notes, draw->remarks);

    size_t size = json_dumpb(notes, NULL, 0, 0);
    char *text = arena_alloc(arena, size + 1, 1);
    json_dumpb(notes, text, size, 0);
    json_decref(notes);
    return text;
}

static bool insert_tally(struct db *db, struct arena *arena, int64_t lot_id,
                         const struct lot_plan *plan, const struct draw *draw, struct error *err)
{
    struct tally tally = tally_lot(arena, plan, draw->units, draw->count);
    const struct class_tally *minor = &tally.classes[CLASS_MINOR];
    const struct class_tally *major = &tally.classes[CLASS_MAJOR];
    const struct class_tally *critical = &tally.classes[CLASS_CRITICAL];

    return query_run(
        QUERY(db,
              "INSERT INTO tallies (lot_id, verdict, drawn, minor_inspected, minor_count,"
              " major_inspected, major_count, critical_inspected, critical_count, notes)"
              " VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
              sql_integer(lot_id), sql_text(lot_verdict_names[tally.verdict]),
              sql_integer(draw->count), sql_integer(minor->inspected), sql_integer(minor->count),
              sql_integer(major->inspected), sql_integer(major->count),
              sql_integer(critical->inspected), sql_integer(critical->count),
              sql_text(write_notes(arena, &tally, draw))),
        err);
}

bool db_retally(struct db *db, int64_t lot_id, struct error *err)
{
    bool is_trial;

    if (!db_is_trial(db, lot_id, &is_trial, err))
        return false;
    if (is_trial)
        return true;

    struct arena arena = {0};
    struct lot_plan plan;
    struct draw draw = {.remarks = json_array()};

    bool ok = db_lot_plan(db, lot_id, &plan, err) && read_draw(db, &arena, lot_id, &draw, err) &&
              read_remarks(db, lot_id, &draw, err) &&
              insert_tally(db, &arena, lot_id, &plan, &draw, err);
    json_decref(draw.remarks);
    arena_free(&arena);
    return ok;
}
