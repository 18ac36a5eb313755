#include <stdlib.h>

#include "station/state.h"

struct attempt *attempt_new(void)
{
    struct attempt *attempt = allocate(1, sizeof(*attempt));

    attempt->step = attempt->next_step = NO_STEP;
    attempt->warnings = json_array();
    return attempt;
}

void attempt_free(struct attempt *attempt)
{
    if (!attempt)
        return;
    json_decref(attempt->warnings);
    json_decref(attempt->json);
    arena_free(&attempt->arena);
    arena_free(&attempt->bench_arena);
    free(attempt);
}

struct grade attempt_grade(const struct attempt *attempt, struct arena *arena)
{
    struct evidence evidence = {
        .findings = attempt->findings,
        .finding_count = attempt->finding_count,
        .measurements = attempt->survey.measurements,
        .measurement_count = attempt->profile->measurement_count,
    };

    return grade_unit(arena, attempt->profile, &evidence);
}
