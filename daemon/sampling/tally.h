/* A lot's verdict, from its plan and the units graded so far. */
#pragma once

#include "base/arena.h"
#include "sampling/plan.h"

enum lot_verdict { LOT_INCOMPLETE, LOT_ACCEPT, LOT_REJECT, LOT_HOLD };

extern const char *const lot_verdict_names[];

/* What the attempt that counts found on one unit. */
struct drawn_unit {
    const char *serial;
    enum verdict verdict;     /* pass, fail or undecided */
    int defects[CLASS_COUNT]; /* clauses violated, by class */
};

struct class_tally {
    long inspected; /* decided units in this class's sample */
    long count;     /* what is held against Ac and Re */
};

struct tally {
    enum lot_verdict verdict;
    struct class_tally classes[CLASS_COUNT];
    const char **notes; /* for people: the cause of a hold, uncounted failures, paired minors */
    size_t note_count;
};

/* Units are in draw order, and no more than the lot holds. Notes live in the arena. */
struct tally tally_lot(struct arena *arena, const struct lot_plan *plan,
                       const struct drawn_unit *units, size_t unit_count);

/* The same count, a unit at a time. It begins with the first two fields set, and the rest zero. */
struct reckoning {
    struct arena *arena;
    const struct lot_plan *plan;
    struct tally tally;
    long drawn;
    long undecided; /* within the sample */
    long minors;    /* to be paired into majors */
    bool grave_outside_sample;
};

void tally_add(struct reckoning *reckoning, const struct drawn_unit *unit);

/* More units may be added afterwards, but the result's notes hold only until then. */
struct tally tally_conclude(struct arena *arena, const struct reckoning *so_far);
