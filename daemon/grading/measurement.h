#pragma once

#include "profile/measurement_spec.h"

struct measurement {
    const struct measurement_spec *spec;
    decimal value;      /* DECIMAL_NONE if it was not measured */
    bool required;      /* without it this unit is undecided */
    const char *source; /* sensors, an instrument, "operator" or "file"; NULL without a value */
    const char *note;   /* why there is no value, or what qualifies it; may be NULL */
};

enum measurement_verdict {
    MEASUREMENT_PASS,
    MEASUREMENT_FAIL,
    MEASUREMENT_OFF_CONDITION, /* the room or the bench is out of limits, not the unit */
    MEASUREMENT_RECORDED,      /* it has no limit */
    MEASUREMENT_MISSING,       /* required, and not measured */
    MEASUREMENT_NOT_MEASURED,  /* and not required */
};

extern const char *const measurement_verdict_names[];

enum measurement_verdict measurement_judge(const struct measurement *measurement);

/* Takes a value from the operator; DECIMAL_NONE takes it back. */
void measurement_enter(struct measurement *measurement, decimal value);
