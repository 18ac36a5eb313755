#include "sampling/tally.h"

#include <assert.h>

/* Each stored tally repeats its notes, and a bench without calibration leaves every unit so. */
#define UNDECIDED_NAMED_MAX 20

const char *const lot_verdict_names[] = {"incomplete", "accept", "reject", "hold", NULL};

static void note(struct reckoning *reckoning, const char *text)
{
    *ARENA_PUSH(reckoning->arena, reckoning->tally.notes, reckoning->tally.note_count) = text;
}

/* Whether the unit's minors go towards "two minors make a major". */
static bool is_paired(const struct lot_plan *plan, const struct drawn_unit *unit, long number)
{
    return plan->two_minors != TWO_MINORS_NO && number <= plan->classes[CLASS_MAJOR].sample_size &&
           unit->defects[CLASS_MINOR] > 0 && unit->defects[CLASS_MAJOR] == 0 &&
           unit->defects[CLASS_CRITICAL] == 0;
}

static void note_outside(struct reckoning *reckoning, const struct drawn_unit *unit, long number,
                         enum defect_class outside, enum defect_class counted)
{
    const char *where = "nowhere";

    if (counted != CLASS_NONE)
        where = arena_printf(reckoning->arena, "as %s", class_names[counted]);
    else if (is_paired(reckoning->plan, unit, number))
        where = "only where two minors make a major";
    note(reckoning, arena_printf(reckoning->arena,
                                 "%s (unit %ld) has a %s violation outside the %s sample of %ld, "
                                 "and counts %s",
                                 unit->serial, number, class_names[outside], class_names[outside],
                                 reckoning->plan->classes[outside].sample_size, where));
}

/* Numbers count from 1, in draw order. */
static void count_unit(struct reckoning *reckoning, const struct drawn_unit *unit, long number)
{
    const struct lot_plan *plan = reckoning->plan;
    enum defect_class counted = CLASS_NONE; /* its worst class among the samples it stands in */
    enum defect_class outside = CLASS_NONE; /* and among those it does not */

    for (int c = CLASS_MINOR; c < CLASS_COUNT; c++) {
        bool in_sample = number <= plan->classes[c].sample_size;

        reckoning->tally.classes[c].inspected += in_sample;
        if (in_sample && plan->counting == COUNTING_DEFECTS)
            reckoning->tally.classes[c].count += unit->defects[c];
        if (unit->defects[c] > 0 && in_sample)
            counted = c;
        else if (unit->defects[c] > 0)
            outside = c;
    }

    if (counted != CLASS_NONE && plan->counting == COUNTING_UNITS)
        reckoning->tally.classes[counted].count++;
    if (is_paired(plan, unit, number))
        reckoning->minors += plan->two_minors == TWO_MINORS_UNITS ? 1 : unit->defects[CLASS_MINOR];
    if (outside >= CLASS_MAJOR)
        reckoning->grave_outside_sample = true;
    if (outside >= CLASS_MAJOR || (outside != CLASS_NONE && counted == CLASS_NONE))
        note_outside(reckoning, unit, number, outside, counted);
}

static void convert_minors(struct reckoning *reckoning)
{
    long *majors = &reckoning->tally.classes[CLASS_MAJOR].count;
    long minors = reckoning->minors, pairs = minors / 2;
    bool by_units = reckoning->plan->two_minors == TWO_MINORS_UNITS;

    if (minors == 0)
        return;
    note(reckoning,
         arena_printf(
             reckoning->arena,
             "Two minors make a major: the major sample has %ld minor %s%s%s with no graver "
             "violation, which adds %ld to the major count of %ld and makes it %ld",
             minors, by_units ? "unit" : "defect", minors == 1 ? "" : "s",
             by_units ? "" : " on units", pairs, *majors, *majors + pairs));
    *majors += pairs;
}

static enum lot_verdict judge(const struct reckoning *reckoning)
{
    bool complete = true;

    for (int c = CLASS_MINOR; c < CLASS_COUNT; c++) {
        const struct plan *plan = &reckoning->plan->classes[c];
        const struct class_tally *tally = &reckoning->tally.classes[c];

        if (plan->sample_size > 0 && tally->count >= plan->reject)
            return LOT_REJECT;
        complete = complete && tally->inspected == plan->sample_size;
    }
    if (!complete)
        return LOT_INCOMPLETE;
    return reckoning->grave_outside_sample ? LOT_HOLD : LOT_ACCEPT;
}

/* Only Z1.4's reduced plans leave room between Ac and Re. */
static void note_gaps(struct reckoning *reckoning)
{
    for (int c = CLASS_CRITICAL; c > CLASS_NONE; c--) {
        const struct plan *plan = &reckoning->plan->classes[c];
        long count = reckoning->tally.classes[c].count;

        if (count > plan->accept)
            note(reckoning,
                 arena_printf(reckoning->arena,
                              "The %s count of %ld lies between Ac %d and Re %d: it does "
                              "not reject the lot, but normal inspection must resume",
                              class_names[c], count, plan->accept, plan->reject));
    }
}

void tally_add(struct reckoning *reckoning, const struct drawn_unit *unit)
{
    long number = ++reckoning->drawn;

    assert(number <= reckoning->plan->lot_size);
    if (unit->verdict == VERDICT_PASS || unit->verdict == VERDICT_FAIL)
        count_unit(reckoning, unit, number);
    else if (number <= lot_plan_sample_size(reckoning->plan) &&
             ++reckoning->undecided <= UNDECIDED_NAMED_MAX)
        note(reckoning, arena_printf(reckoning->arena,
                                     "%s (unit %ld) is undecided, and leaves its sample incomplete",
                                     unit->serial, number));
}

struct tally tally_conclude(struct arena *arena, const struct reckoning *so_far)
{
    struct reckoning reckoning = *so_far;

    reckoning.arena = arena;
    if (reckoning.undecided > UNDECIDED_NAMED_MAX)
        note(&reckoning, arena_printf(arena, "In all, %ld units of the sample are undecided",
                                      reckoning.undecided));
    convert_minors(&reckoning);

    enum lot_verdict verdict = judge(&reckoning);
    if (verdict == LOT_ACCEPT || verdict == LOT_HOLD)
        note_gaps(&reckoning);
    if (verdict == LOT_HOLD)
        note(&reckoning, "The counts would accept the lot, but a major or critical violation "
                         "outside its sample puts it on hold for QA");
    reckoning.tally.verdict = verdict;
    return reckoning.tally;
}

struct tally tally_lot(struct arena *arena, const struct lot_plan *plan,
                       const struct drawn_unit *units, size_t unit_count)
{
    struct reckoning reckoning = {.arena = arena, .plan = plan};

    for (size_t i = 0; i < unit_count; i++)
        tally_add(&reckoning, &units[i]);
    return tally_conclude(arena, &reckoning);
}
