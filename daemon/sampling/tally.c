#include "sampling/tally.h"

#include <assert.h>

const char *const lot_verdict_names[] = {"incomplete", "accept", "reject", "hold", NULL};

struct reckoning {
    struct arena *arena;
    const struct lot_plan *plan;
    struct tally tally;
    bool grave_outside_sample;
};

static void note(struct reckoning *counting, const char *text)
{
    *ARENA_PUSH(counting->arena, counting->tally.notes, counting->tally.note_count) = text;
}

/* Numbers count from 1, in draw order. */
static void count_unit(struct reckoning *counting, const struct drawn_unit *unit, long number)
{
    enum defect_class counted = CLASS_NONE; /* its worst class among the samples it stands in */
    enum defect_class outside = CLASS_NONE; /* and among those it does not */

    for (int c = CLASS_MINOR; c < CLASS_COUNT; c++) {
        bool in_sample = number <= counting->plan->classes[c].sample_size;

        counting->tally.classes[c].inspected += in_sample;
        if (unit->defects[c] > 0 && in_sample)
            counted = c;
        else if (unit->defects[c] > 0)
            outside = c;
    }

    if (counted != CLASS_NONE)
        counting->tally.classes[counted].count++;
    if (outside >= CLASS_MAJOR)
        counting->grave_outside_sample = true;
    if (outside >= CLASS_MAJOR || (outside != CLASS_NONE && counted == CLASS_NONE))
        note(counting,
             arena_printf(counting->arena,
                          "%s (unit %ld) has a %s violation outside the %s sample of %ld, "
                          "and counts %s%s",
                          unit->serial, number, class_names[outside], class_names[outside],
                          counting->plan->classes[outside].sample_size,
                          counted == CLASS_NONE ? "nowhere" : "as ",
                          counted == CLASS_NONE ? "" : class_names[counted]));
}

static enum lot_verdict judge(const struct reckoning *counting)
{
    bool complete = true;

    for (int c = CLASS_MINOR; c < CLASS_COUNT; c++) {
        const struct plan *plan = &counting->plan->classes[c];
        const struct class_tally *tally = &counting->tally.classes[c];

        if (plan->sample_size > 0 && tally->count >= plan->reject)
            return LOT_REJECT;
        complete = complete && tally->inspected == plan->sample_size;
    }
    if (!complete)
        return LOT_INCOMPLETE;
    return counting->grave_outside_sample ? LOT_HOLD : LOT_ACCEPT;
}

/* Only Z1.4's reduced plans leave room between Ac and Re. */
static void note_gaps(struct reckoning *counting)
{
    for (int c = CLASS_CRITICAL; c > CLASS_NONE; c--) {
        const struct plan *plan = &counting->plan->classes[c];
        long count = counting->tally.classes[c].count;

        if (count > plan->accept)
            note(counting, arena_printf(counting->arena,
                                        "The %s count of %ld lies between Ac %d and Re %d: it does "
                                        "not reject the lot, but normal inspection must resume",
                                        class_names[c], count, plan->accept, plan->reject));
    }
}

struct tally tally_lot(struct arena *arena, const struct lot_plan *plan,
                       const struct drawn_unit *units, size_t unit_count)
{
    struct reckoning counting = {.arena = arena, .plan = plan};
    assert(unit_count <= (size_t)plan->lot_size);

    for (long number = 1; number <= (long)unit_count; number++) {
        const struct drawn_unit *unit = &units[number - 1];

        if (unit->verdict == VERDICT_PASS || unit->verdict == VERDICT_FAIL)
            count_unit(&counting, unit, number);
        else if (number <= lot_plan_sample_size(plan))
            note(&counting,
                 arena_printf(arena, "%s (unit %ld) is undecided, and leaves its sample incomplete",
                              unit->serial, number));
    }

    enum lot_verdict verdict = judge(&counting);
    if (verdict == LOT_ACCEPT || verdict == LOT_HOLD)
        note_gaps(&counting);
    if (verdict == LOT_HOLD)
        note(&counting, "The counts would accept the lot, but a major or critical violation "
                        "outside its sample puts it on hold for QA");
    counting.tally.verdict = verdict;
    return counting.tally;
}
