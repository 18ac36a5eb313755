#include "grading/measurement.h"

const char *const measurement_verdict_names[] = {
    "pass", "fail", "recorded", "missing", "not_measured", NULL,
};

enum measurement_verdict measurement_judge(const struct measurement *measurement)
{
    struct range limits = {.low = measurement->spec->low, .high = measurement->spec->high};

    if (measurement->value == DECIMAL_NONE)
        return measurement->required ? MEASUREMENT_MISSING : MEASUREMENT_NOT_MEASURED;
    if (range_is_any(&limits))
        return MEASUREMENT_RECORDED;
    return range_contains(&limits, measurement->value) ? MEASUREMENT_PASS : MEASUREMENT_FAIL;
}
