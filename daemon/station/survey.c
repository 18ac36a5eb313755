#include "station/survey.h"

#include "base/buffer.h"

static size_t site_count(const struct survey *survey, const struct measurement_spec *spec)
{
    if (spec->figure->site == SITE_POINTS)
        return spec->points->count;
    return spec->figure->site == SITE_ALL_RAILS ? survey->profile->rail_count : 1;
}

static struct reading wanted_reading(const struct survey *survey,
                                     const struct measurement_spec *spec, size_t input, size_t site)
{
    struct reading reading = {.quantity = spec->figure->inputs[input].quantity};

    if (spec->figure->site == SITE_POINTS)
        reading.point = spec->points->points[site];
    else
        reading.rail = spec->rail ? spec->rail : &survey->profile->rails[site];
    return reading;
}

/* Finds the exposure for one of the figure's inputs, and adds it if it is new. */
static struct exposure *exposure_for(struct survey *survey, const struct measurement_spec *spec,
                                     size_t input)
{
    const char *name = spec->figure->inputs[input].pattern;
    const struct pattern *pattern = name ? profile_pattern(survey->profile, name) : spec->pattern;

    for (size_t i = 0; i < survey->exposure_count; i++)
        if (survey->exposures[i].pattern == pattern)
            return &survey->exposures[i];

    struct exposure *added = ARENA_PUSH(survey->arena, survey->exposures, survey->exposure_count);
    added->pattern = pattern;
    return added;
}

/* Likewise for one reading. */
static const struct reading *reading_for(struct survey *survey, const struct measurement_spec *spec,
                                         size_t input, size_t site)
{
    struct exposure *exposure = exposure_for(survey, spec, input);
    struct reading wanted = wanted_reading(survey, spec, input, site);

    for (size_t i = 0; i < exposure->reading_count; i++) {
        const struct reading *known = &exposure->readings[i];
        if (known->quantity == wanted.quantity && known->rail == wanted.rail &&
            known->point.x_mm == wanted.point.x_mm && known->point.y_mm == wanted.point.y_mm)
            return known;
    }

    struct reading *added = ARENA_PUSH(survey->arena, exposure->readings, exposure->reading_count);
    *added = wanted;
    return added;
}

static bool can_measure(const struct survey *survey, const struct measurement_spec *spec,
                        struct error *err)
{
    for (size_t input = 0; input < spec->figure->input_count; input++) {
        for (size_t site = 0; site < site_count(survey, spec); site++) {
            struct reading reading = wanted_reading(survey, spec, input, site);
            if (!bench_can_read(survey->bench, &reading, err))
                return false;
        }
    }
    return true;
}

static bool plan_measurement(struct survey *survey, struct measurement *measurement, long position)
{
    const struct measurement_spec *spec = measurement->spec;
    struct error lack;

    if (spec->take == TAKE_FIRST && position > spec->take_first) {
        measurement->note =
            arena_printf(survey->arena, "taken on the first %ld units only", spec->take_first);
        return false;
    }
    measurement->required = spec->take != TAKE_OPTIONAL;
    if (!can_measure(survey, spec, &lack)) {
        measurement->note = arena_strdup(survey->arena, lack.message);
        return false;
    }

    for (size_t input = 0; input < spec->figure->input_count; input++)
        for (size_t site = 0; site < site_count(survey, spec); site++)
            reading_for(survey, spec, input, site);
    measurement->note = "the attempt ended before this was measured";
    return true;
}

void survey_plan(struct survey *survey, struct arena *arena, const struct profile *profile,
                 struct bench *bench, long position)
{
    *survey = (struct survey){
        .arena = arena,
        .profile = profile,
        .bench = bench,
        .measurements = ARENA_NEW(arena, struct measurement, profile->measurement_count),
        .pending = ARENA_NEW(arena, bool, profile->measurement_count),
    };
    for (size_t i = 0; i < profile->measurement_count; i++) {
        survey->measurements[i] =
            (struct measurement){.spec = &profile->measurements[i], .value = DECIMAL_NONE};
        survey->pending[i] = plan_measurement(survey, &survey->measurements[i], position);
    }
}

/* A sensor at the end of its range proves that a figure is too high, and nothing else. */
static void qualify_saturated(struct survey *survey, struct measurement *measurement,
                              const char *sensor)
{
    const struct measurement_spec *spec = measurement->spec;
    bool too_high = spec->figure->rises_with_inputs && spec->high != DECIMAL_NONE &&
                    measurement->value > spec->high;

    if (!too_high)
        measurement->value = DECIMAL_NONE;
    measurement->note = arena_printf(survey->arena, "%ssensor \"%s\" is at the end of its range",
                                     too_high ? "at least this much: " : "", sensor);
}

static void compute(struct survey *survey, struct measurement *measurement)
{
    const struct measurement_spec *spec = measurement->spec;
    size_t sites = site_count(survey, spec);
    const double *series[FIGURE_INPUTS_MAX];
    struct buffer sensors = {.arena = survey->arena};
    const char *saturated = NULL;

    for (size_t input = 0; input < spec->figure->input_count; input++) {
        double *values = ARENA_NEW(survey->arena, double, sites);
        for (size_t site = 0; site < sites; site++) {
            const struct reading *reading = reading_for(survey, spec, input, site);
            values[site] = reading->value;
            saturated = reading->saturated ? reading->sensor : saturated;
            if (input == 0)
                buffer_list(&sensors, reading->sensor);
        }
        series[input] = values;
    }

    measurement->value = decimal_round(spec->figure->compute(series, sites), spec->figure->digits);
    measurement->source = sensors.data;
    measurement->note = NULL;
    if (saturated)
        qualify_saturated(survey, measurement, saturated);
    else if (measurement->value == DECIMAL_NONE)
        measurement->note = "the light that it is divided by is too dim to read";
}

static bool has_readings(struct survey *survey, const struct measurement_spec *spec)
{
    for (size_t input = 0; input < spec->figure->input_count; input++)
        if (!exposure_for(survey, spec, input)->done)
            return false;
    return true;
}

bool survey_expose(struct survey *survey, struct exposure *exposure, const struct latch *stop,
                   struct error *err)
{
    struct clock *clock = bench_clock(survey->bench);
    int64_t settle_ns = survey->profile->screen.settle_ms; /* millionths of a millisecond */

    if (!clock_wait_until(clock, clock_now(clock) + settle_ns, stop, err) ||
        !bench_read(survey->bench, exposure->readings, exposure->reading_count, stop, err))
        return false;

    exposure->done = true;
    for (size_t i = 0; i < exposure->reading_count; i++)
        *ARENA_PUSH(survey->arena, survey->log, survey->log_count) =
            (struct stored_reading){exposure->pattern->name, exposure->readings[i]};

    for (size_t i = 0; i < survey->profile->measurement_count; i++) {
        if (survey->pending[i] && has_readings(survey, survey->measurements[i].spec)) {
            compute(survey, &survey->measurements[i]);
            survey->pending[i] = false;
        }
    }
    return true;
}
