/*
 * A unit's measurements. Figures share their readings, and the readings are gathered by pattern,
 * so each pattern is shown once and all its sensors convert together.
 */
#pragma once

#include "db/attempts.h"
#include "hw/bench.h"

/* A pattern, and all that is read while it is up. */
struct exposure {
    const struct pattern *pattern;
    struct reading *readings;
    size_t reading_count;
    bool done;
};

struct survey {
    struct arena *arena;
    const struct profile *profile;
    struct bench *bench;

    struct exposure *exposures;
    size_t exposure_count;
    struct measurement *measurements; /* one for each of the profile's */
    bool *pending;                    /* likewise: its readings are still to come */

    struct stored_reading *log;
    size_t log_count;
};

/* Works out what to read on the unit at this place in its lot's draw. Touches no device. */
void survey_plan(struct survey *survey, struct arena *arena, const struct profile *profile,
                 struct bench *bench, long position);

/* With the exposure's pattern on the screen: lets it settle, reads, and computes what it can. */
MUST_CHECK bool survey_expose(struct survey *survey, struct exposure *exposure,
                              const struct latch *stop, struct error *err);
