#include "sampling/tally.h"

#include <assert.h>

/* Each stored tally repeats its notes, and a bench without calibration leaves every unit so. */
#define UNDECIDED_NAMED_MAX 20

const char *const lot_verdict_names[] = {"incomplete", "accept", "reject", "hold", NULL};

static void note(struct reckoning *counting, const char *text)
{
    *ARENA_PUSH(counting->arena, counting->tally.notes, counting->tally.note_count) = text;
}

/* Whether the unit's minors go towards "two minors make a major". */
static bool is_paired(const struct lot_plan *plan, const struct drawn_unit *unit, long number)
{
    return plan->two_minors != TWO_MINORS_NO && number <= plan->classes[CLASS_MAJOR].sample_size &&
           unit->defects[CLASS_MINOR] > 0 && unit->defects[CLASS_MAJOR] == 0 &&
           unit->defects[CLASS_CRITICAL] == 0;
}

static void note_outside(struct reckoning *counting, const struct drawn_unit *unit, long number,
                         enum defect_class outside, enum defect_class counted)
{
    const char *where = "nowhere";

    if (counted != CLASS_NONE)
        where = arena_printf(counting->arena, "as %s", class_names[counted]);
    else if (is_paired(counting->plan, unit, number))
        where = "only where two minors make a major";
    note(counting, arena_printf(counting->arena,
                                "%s (unit %ld) has a %s violation outside the %s sample of %ld, "
                                "and counts %s",
                                unit->serial, number, class_names[outside], class_names[outside],
                                counting->plan->classes[outside].sample_size, where));
}

/* Numbers count from 1, in draw order. */
static void count_unit(struct reckoning *counting, const struct drawn_unit *unit, long number)
{
    const struct lot_plan *plan = counting->plan;
    enum defect_class counted = CLASS_NONE; /* its worst class among the samples it stands in */
    enum defect_class outside = CLASS_NONE; /* and among those it does not */

    for (int c = CLASS_MINOR; c < CLASS_COUNT; c++) {
        bool in_sample = number <= plan->classes[c].sample_size;

        counting->tally.classes[c].inspected += in_sample;
        if (in_sample && plan->counting == COUNTING_DEFECTS)
            counting->tally.classes[c].count += unit->defects[c];
        if (unit->defects[c] > 0 && in_sample)
            counted = c;
        else if (unit->defects[c] > 0)
            outside = c;
    }

    if (counted != CLASS_NONE && plan->counting == COUNTING_UNITS)
        counting->tally.classes[counted].count++;
    if (is_paired(plan, unit, number))
        counting->minors += plan->two_minors == TWO_MINORS_UNITS ? 1 : unit->defects[CLASS_MINOR];
    if (outside >= CLASS_MAJOR)
        counting->grave_outside_sample = true;
    if (outside >= CLASS_MAJOR || (outside != CLASS_NONE && counted == CLASS_NONE))
        note_outside(counting, unit, number, outside, counted);
}

static void convert_minors(struct reckoning *counting)
{
    long *majors = &counting->tally.classes[CLASS_MAJOR].count;
    long minors = counting->minors, pairs = minors / 2;
    bool by_units = counting->plan->two_minors == TWO_MINORS_UNITS;

    if (minors == 0)
        return;
    note(counting,
         arena_printf(
             counting->arena,
             "Two minors make a major: the major sample has %ld minor %s%s%s with no graver "
             "violation, which adds %ld to the major count of %ld and makes it %ld",
             minors, by_units ? "unit" : "defect", minors == 1 ? "" : "s",
             by_units ? "" : " on units", pairs, *majors, *majors + pairs));
    *majors += pairs;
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

void tally_add(struct reckoning *counting, const struct drawn_unit *unit)
{
    long number = ++counting->drawn;

    assert(number <= counting->plan->lot_size);
    if (unit->verdict == VERDICT_PASS || unit->verdict == VERDICT_FAIL)
        count_unit(counting, unit, number);
    else if (number <= lot_plan_sample_size(counting->plan) &&
             ++counting->undecided <= UNDECIDED_NAMED_MAX)
        note(counting, arena_printf(counting->arena,
                                    "%s (unit %ld) is undecided, and leaves its sample incomplete",
                                    unit->serial, number));
}

struct tally tally_conclude(struct arena *arena, const struct reckoning *so_far)
{
    struct reckoning counting = *so_far;

    counting.arena = arena;
    if (counting.undecided > UNDECIDED_NAMED_MAX)
        note(&counting, arena_printf(arena, "In all, %ld units of the sample are undecided",
                                     counting.undecided));
    convert_minors(&counting);

    enum lot_verdict verdict = judge(&counting);
    if (verdict == LOT_ACCEPT || verdict == LOT_HOLD)
        note_gaps(&counting);
    if (verdict == LOT_HOLD)
        note(&counting, "The counts would accept the lot, but a major or critical violation "
                        "outside its sample puts it on hold for QA");
    counting.tally.verdict = verdict;
    return counting.tally;
}

struct tally tally_lot(struct arena *arena, const struct lot_plan *plan,
                       const struct drawn_unit *units, size_t unit_count)
{
    struct reckoning counting = {.arena = arena, .plan = plan};

    for (size_t i = 0; i < unit_count; i++)
        tally_add(&counting, &units[i]);
    return tally_conclude(arena, &counting);
}
