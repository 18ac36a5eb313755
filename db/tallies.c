#include "db/tallies.h"

#include "base/buffer.h"
#include "db/query.h"
#include "sampling/tally.h"

#define UNFINISHED_NAMED_MAX 10

struct draw {
    struct drawn_unit *units;
    size_t count;
    struct buffer unfinished; /* the first few serials that never got a verdict */
    size_t unfinished_count;
};

static bool read_plan(struct db *db, int64_t lot_id, struct lot_plan *plan, struct error *err)
{
    struct query query = QUERY(db,
                               "SELECT lot_size, standard, level, class, aql, severity,"
                               " code_letter, sample_size, accept, reject"
                               " FROM lots JOIN plans ON lot_id = id WHERE id = ?",
                               sql_integer(lot_id));

    while (query_next(&query)) {
        plan->lot_size = query_int(&query, 0);
        plan->standard = query_choice(&query, 1, standard_names);
        plan->level = query_choice(&query, 2, level_names);
        plan->classes[query_choice(&query, 3, class_names)] = (struct plan){
            .aql = query_decimal(&query, 4),
            .severity = query_choice(&query, 5, severity_names),
            .code_letter = query_text(&query, 6)[0],
            .sample_size = query_int(&query, 7),
            .accept = query_int(&query, 8),
            .reject = query_int(&query, 9),
        };
    }
    return query_end(&query, err);
}

static bool read_draw(struct db *db, struct arena *arena, int64_t lot_id, struct draw *draw,
                      struct error *err)
{
    struct query query = QUERY(db,
                               "SELECT serial, drawn_by, verdict, minor_defects, major_defects,"
                               " critical_defects FROM lot_units JOIN outcomes USING (attempt_id)"
                               " WHERE lot_id = ? ORDER BY drawn_by",
                               sql_integer(lot_id));

    while (query_next(&query)) {
        if (query_int(&query, 1) == 0) {
            if (++draw->unfinished_count <= UNFINISHED_NAMED_MAX)
                buffer_list(&draw->unfinished, query_text(&query, 0));
            continue;
        }
        *ARENA_PUSH(arena, draw->units, draw->count) = (struct drawn_unit){
            .serial = arena_strdup(arena, query_text(&query, 0)),
            .verdict = query_choice(&query, 2, verdict_names),
            .defects = {[CLASS_MINOR] = query_int(&query, 3),
                        [CLASS_MAJOR] = query_int(&query, 4),
                        [CLASS_CRITICAL] = query_int(&query, 5)},
        };
    }
    return query_end(&query, err);
}

/* A unit that was stopped and put aside counts nowhere, so whoever reads the verdict is told. */
static const char *write_notes(struct arena *arena, const struct tally *tally,
                               const struct draw *draw)
{
    json_t *notes = json_array();

    for (size_t i = 0; i < tally->note_count; i++)
        json_array_append_new(notes, json_string(tally->notes[i]));
    if (draw->unfinished_count > 0)
        json_array_append_new(
            notes, json_sprintf("Started but never graded, and so not in the sample: %s%s.",
                                buffer_text(&draw->unfinished),
                                draw->unfinished_count > UNFINISHED_NAMED_MAX ? " and more" : ""));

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
    struct arena arena = {0};
    struct lot_plan plan = {0};
    struct draw draw = {.unfinished.arena = &arena};

    bool ok = read_plan(db, lot_id, &plan, err) && read_draw(db, &arena, lot_id, &draw, err) &&
              insert_tally(db, &arena, lot_id, &plan, &draw, err);
    arena_free(&arena);
    return ok;
}
