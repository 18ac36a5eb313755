/* A row of a datasheet's reliability table. */
#pragma once

#include "profile/measurement_spec.h"

#define TRIAL_UNITS_MAX 200

/* Holds the second inspection against the first. */
struct criterion {
    const char *title;
    const struct measurement_spec *measurement; /* NULL where it counts new findings */
    decimal limit; /* the greatest multiple of the first value, or number of new findings */
};

struct trial_spec {
    const char *name;
    const char *title;
    const char *conditions;
    bool is_operating;
    decimal hours; /* DECIMAL_NONE for a stress that is counted and not timed, such as drops */
    decimal recovery_hours;
    long sample_size; /* the least; 0 where none is stated */
    struct criterion *criteria;
    size_t criterion_count;
};
