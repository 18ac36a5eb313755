/*
 * The switching rules, for one supplier, panel and class. Nothing is kept between lots: the
 * severity is worked out from the history each time, so it cannot drift from the records.
 */
#pragma once

#include "base/arena.h"
#include "sampling/plan.h"

enum decision { DECISION_NONE, DECISION_REDUCE, DECISION_NORMAL, DECISION_RESUME };

extern const char *const decision_names[]; /* "", "reduce", "normal", "resume" */

/* A decision by QA, or else an original inspection that this class accepted or rejected. */
struct switching_event {
    enum decision decision;
    const char *name; /* the lot's, or who decided; the latter may be "" */
    struct plan plan;
    long inspected;
    long count;
};

struct switching {
    enum severity severity; /* for the next lot */
    bool discontinued;      /* no lot may be inspected until QA resumes */
    bool may_reduce;        /* reduced inspection needs only QA's approval */
    int score;              /* ISO 2859-1's switching score; 0 under Z1.4 */
    const char *reason;     /* for people: "tightened: lots 14 and 17 were rejected" */
};

/* Events are oldest first. The reason lives in the arena. */
struct switching switching_replay(struct arena *arena, const struct scheme *scheme,
                                  const struct switching_event *events, size_t count);

/* Whether QA may decide this now. If not, ERROR_CONFLICT says why. */
MUST_CHECK bool switching_allows(const struct switching *switching, enum decision decision,
                                 struct error *err);
