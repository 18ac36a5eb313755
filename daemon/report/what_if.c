#include "report/what_if.h"

#include <string.h>

#include "base/fields.h"
#include "db/lots.h"
#include "db/reports.h"
#include "report/json.h"
#include "report/regrade.h"

#define UNITS_LISTED_MAX 1000

struct what_if {
    struct arena arena;
    struct db *db;
    int64_t lot_id;
    struct regrading regrading;
    struct drawn_unit *drawn;
    size_t drawn_count;
    long changed;
    json_t *units; /* the first of those that changed */
    json_t *result;
};

static bool same_field(const json_t *a, const json_t *b, const char *key)
{
    return field_is(a, key, text_field(b, key));
}

static void note_change(struct what_if *what_if, const json_t *attempt, json_t *after)
{
    static const char *const graded[] = {"verdict",    "class",     "grade",
                                         "violations", "questions", NULL};

    if (same_field(attempt, after, "verdict") && same_field(attempt, after, "class") &&
        same_field(attempt, after, "grade"))
        return;
    if (++what_if->changed <= UNITS_LISTED_MAX)
        json_array_append_new(what_if->units,
                              json_pack("{s:O, s:O, s:o, s:O}", "serial",
                                        json_object_get(attempt, "serial"), "attempt_id",
                                        json_object_get(attempt, "id"), "before",
                                        fields_copy(attempt, graded), "after", after));
}

static bool regrade_unit(void *context, const json_t *attempt, struct error *err)
{
    struct what_if *what_if = context;
    struct arena scratch = {0};

    (void)err;
    if (!json_object_get(attempt, "position"))
        return true;

    struct grade grade = regrade_attempt(&scratch, &what_if->regrading, attempt);
    const char *serial = text_field(attempt, "serial");
    struct drawn_unit unit = {.serial = arena_strdup(&what_if->arena, serial),
                              .verdict = grade.verdict};
    json_t *after = grade_json(&grade);

    memcpy(unit.defects, grade.defects, sizeof(unit.defects));
    *ARENA_PUSH(&what_if->arena, what_if->drawn, what_if->drawn_count) = unit;
    note_change(what_if, attempt, after);
    json_decref(after);
    arena_free(&scratch);
    return true;
}

/* The lot keeps its severities, and a level or standard that was chosen against its profile's. */
static struct lot_plan replan(const struct regrading *regrading, const struct lot_plan *frozen)
{
    struct scheme scheme = regrading->other->scheme;
    enum severity severities[CLASS_COUNT];

    if (frozen->level != regrading->own->scheme.level)
        scheme.level = frozen->level;
    if (frozen->standard != regrading->own->scheme.standard)
        scheme.standard = frozen->standard;
    for (int i = 0; i < CLASS_COUNT; i++)
        severities[i] = frozen->classes[i].severity;
    return lot_plan_make(&scheme, frozen->lot_size, severities);
}

static json_t *tally_json(const struct lot_plan *plan, const struct tally *tally)
{
    json_t *classes = json_array(), *notes = json_array();

    for (int i = CLASS_COUNT - 1; i > CLASS_NONE; i--) {
        const struct plan *one = &plan->classes[i];

        if (one->sample_size > 0)
            json_array_append_new(classes,
                                  json_pack("{s:s, s:o, s:I, s:i, s:i, s:I, s:I}", "class",
                                            class_names[i], "aql", decimal_json(one->aql),
                                            "sample_size", (json_int_t)one->sample_size, "accept",
                                            one->accept, "reject", one->reject, "inspected",
                                            (json_int_t)tally->classes[i].inspected, "count",
                                            (json_int_t)tally->classes[i].count));
    }
    for (size_t i = 0; i < tally->note_count; i++)
        json_array_append_new(notes, json_string(tally->notes[i]));
    return json_pack("{s:s, s:I, s:o, s:o}", "verdict", lot_verdict_names[tally->verdict],
                     "sample_size", (json_int_t)lot_plan_sample_size(plan), "classes", classes,
                     "notes", notes);
}

static bool regrade_lot(void *context, struct error *err)
{
    struct what_if *what_if = context;
    struct lot_plan frozen;

    if (!db_lot_plan(what_if->db, what_if->lot_id, &frozen, err) ||
        !db_each_unit(what_if->db, what_if->lot_id, regrade_unit, what_if, err))
        return false;

    json_t *before = db_lot_json(what_if->db, what_if->lot_id, err);
    if (!before)
        return false;

    struct lot_plan plan = replan(&what_if->regrading, &frozen);
    struct tally tally = tally_lot(&what_if->arena, &plan, what_if->drawn, what_if->drawn_count);

    regrading_compare(&what_if->regrading, (long)what_if->drawn_count);
    what_if->result = json_pack("{s:o, s:o, s:I, s:O, s:O}", "before", before, "after",
                                tally_json(&plan, &tally), "changed", (json_int_t)what_if->changed,
                                "units", what_if->units, "gaps", what_if->regrading.gaps);
    return true;
}

json_t *what_if_json(struct db *db, int64_t lot_id, const struct profile *other, struct error *err)
{
    struct what_if what_if = {.db = db, .lot_id = lot_id, .units = json_array()};
    const char *text = db_lot_profile(db, &what_if.arena, lot_id, err);
    struct profile *own = text ? profile_parse("the lot's profile", text, err) : NULL;

    what_if.regrading = (struct regrading){.own = own, .other = other, .gaps = json_array()};
    if (own && !db_read_at_once(db, regrade_lot, &what_if, err)) {
        json_decref(what_if.result);
        what_if.result = NULL;
    }
    json_decref(what_if.regrading.gaps);
    json_decref(what_if.units);
    profile_free(own);
    arena_free(&what_if.arena);
    return what_if.result;
}
