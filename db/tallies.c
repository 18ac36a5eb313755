/*
 * A lot's verdict, from its stored attempts. The connection keeps its latest count, so that an
 * ordinary attempt only carries it on. Anything else has the whole lot counted again.
 */
#include "db/lots.h"

#include "db/query.h"
#include "db/trials.h"
#include "sampling/tally.h"

#define REMARKS_MAX 10

/* It lives in the connection's `count_arena`. */
struct lot_count {
    int64_t tally_id;   /* the row made from it, which a rollback may since have taken away */
    int64_t attempt_id; /* the station's latest when the whole lot was read */
    struct lot_plan plan;
    struct reckoning units;
    const char *remarks[REMARKS_MAX]; /* on attempts that count nowhere */
    long remark_count;                /* which may be more than are kept */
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

/* The query begins with the serial, the verdict and the three counts of defects. */
static void add_unit(struct lot_count *count, struct query *query)
{
    tally_add(&count->units, &(struct drawn_unit){
                                 .serial = query_text(query, 0),
                                 .verdict = query_choice(query, 1, verdict_names),
                                 .defects = {[CLASS_MINOR] = query_int(query, 2),
                                             [CLASS_MAJOR] = query_int(query, 3),
                                             [CLASS_CRITICAL] = query_int(query, 4)},
                             });
}

static bool read_draw(struct db *db, int64_t lot_id, struct lot_count *count, struct error *err)
{
    struct query query = QUERY(db,
                               "SELECT serial, verdict, minor_defects, major_defects,"
                               " critical_defects FROM lot_units JOIN outcomes USING (attempt_id)"
                               " WHERE lot_id = ? AND drawn_by IS NOT NULL ORDER BY drawn_by",
                               sql_integer(lot_id));

    while (query_next(&query))
        add_unit(count, &query);
    return query_end(&query, err);
}

/*
 * Neither Stop, a void nor a retest may make a bad unit vanish, so whoever reads the verdict is
 * told of over-currents, of units that were put aside ungraded, of voids, and of faults that were
 * seen on units that count as good. carry_on() must know which attempts can change these.
 */
static bool read_remarks(struct db *db, int64_t lot_id, struct lot_count *count, struct error *err)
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
        "  FROM unit_results WHERE lot_id = ?1 AND serial = a.serial AND counts ORDER BY attempt)",
        sql_integer(lot_id));

    for (; query_next(&query); count->remark_count++)
        if (count->remark_count < REMARKS_MAX)
            count->remarks[count->remark_count] =
                arena_strdup(&db->count_arena, query_text(&query, 0));
    return query_end(&query, err);
}

static const char *write_notes(struct arena *arena, const struct tally *tally,
                               const struct lot_count *count)
{
    json_t *notes = json_array();

    for (size_t i = 0; i < tally->note_count; i++)
        json_array_append_new(notes, json_string(tally->notes[i]));
    for (long i = 0; i < count->remark_count && i < REMARKS_MAX; i++)
        json_array_append_new(notes, json_string(count->remarks[i]));
    if (count->remark_count > REMARKS_MAX)
        json_array_append_new(notes, json_sprintf("There are %ld more like these.",
                                                  count->remark_count - REMARKS_MAX));

    size_t size = json_dumpb(notes, NULL, 0, 0);
    char *text = arena_alloc(arena, size + 1, 1);
    json_dumpb(notes, text, size, 0);
    json_decref(notes);
    return text;
}

static bool insert_tally(struct db *db, int64_t lot_id, struct lot_count *count, struct error *err)
{
    struct arena arena = {0};
    struct tally tally = tally_conclude(&arena, &count->units);
    const struct class_tally *minor = &tally.classes[CLASS_MINOR];
    const struct class_tally *major = &tally.classes[CLASS_MAJOR];
    const struct class_tally *critical = &tally.classes[CLASS_CRITICAL];

    bool ok = query_insert(
        QUERY(db,
              "INSERT INTO tallies (lot_id, verdict, drawn, minor_inspected, minor_count,"
              " major_inspected, major_count, critical_inspected, critical_count, notes)"
              " VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
              sql_integer(lot_id), sql_text(lot_verdict_names[tally.verdict]),
              sql_integer(count->units.drawn), sql_integer(minor->inspected),
              sql_integer(minor->count), sql_integer(major->inspected), sql_integer(major->count),
              sql_integer(critical->inspected), sql_integer(critical->count),
              sql_text(write_notes(&arena, &tally, count))),
        &count->tally_id, err);
    arena_free(&arena);
    db->count = ok ? count : NULL;
    return ok;
}

bool db_retally(struct db *db, int64_t lot_id, struct error *err)
{
    bool is_trial;

    if (!db_is_trial(db, lot_id, &is_trial, err))
        return false;
    if (is_trial)
        return true;

    db->count = NULL;
    arena_free(&db->count_arena);

    struct lot_count *count = ARENA_NEW(&db->count_arena, struct lot_count, 1);
    count->units = (struct reckoning){.arena = &db->count_arena, .plan = &count->plan};
    return query_integer(QUERY(db, "SELECT max(id) FROM attempts"), &count->attempt_id, err) &&
           db_lot_plan(db, lot_id, &count->plan, err) && read_draw(db, lot_id, count, err) &&
           read_remarks(db, lot_id, count, err) && insert_tally(db, lot_id, count, err);
}

/*
 * Two kinds of attempt change neither the remarks nor the units so far, unless they show an
 * over-current, or a fault on a unit that counts as a pass: a unit's first, if it is graded, and a
 * retest of one whose verdict stands. The kept count must be the lot's latest, and from before the
 * attempt began, since one that is still running gets a remark.
 */
static bool carry_on(struct db *db, int64_t attempt_id, struct lot_count *count, bool *could,
                     struct error *err)
{
    struct query query = QUERY(
        db,
        "SELECT serial, verdict, minor_defects, major_defects, critical_defects, number = 1"
        " FROM (SELECT *, (SELECT attempt_id FROM unit_results WHERE lot_id = a.lot_id"
        "   AND serial = a.serial AND counts ORDER BY attempt) AS counted_id"
        "  FROM attempts a JOIN outcomes ON attempt_id = id WHERE id = ?1 AND id > ?2) a"
        " WHERE ?3 = (SELECT max(id) FROM tallies WHERE lot_id = a.lot_id) AND NOT over_current"
        "  AND iif(number = 1, verdict IN ('pass', 'fail', 'undecided'), counted_id < id)"
        "  AND (worst_seen IS NULL"
        "   OR 'pass' IS NOT (SELECT verdict FROM outcomes WHERE attempt_id = counted_id))",
        sql_integer(attempt_id), sql_integer(count->attempt_id), sql_integer(count->tally_id));

    *could = query_next(&query);
    if (*could && query_int(&query, 5))
        add_unit(count, &query);
    return query_end(&query, err);
}

bool db_tally_attempt(struct db *db, int64_t attempt_id, struct error *err)
{
    struct lot_count *count = db->count;
    bool carried = false;
    int64_t lot_id;

    db->count = NULL; /* until it is stored again */
    if (!query_integer(
            QUERY(db, "SELECT lot_id FROM attempts WHERE id = ?", sql_integer(attempt_id)), &lot_id,
            err) ||
        (count && !carry_on(db, attempt_id, count, &carried, err)))
        return false;
    return carried ? insert_tally(db, lot_id, count, err) : db_retally(db, lot_id, err);
}
