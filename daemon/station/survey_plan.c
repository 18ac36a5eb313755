/* From measurements to the readings that they need, and back. */
#include <math.h>

#include "base/buffer.h"
#include "optics/bounds.h"
#include "station/survey.h"

/* A value whose bounds lie further apart than this share of it gets them as its note. */
#define ROUGH_SHARE 0.2

static bool same_point(struct point a, struct point b)
{
    return a.x_mm == b.x_mm && a.y_mm == b.y_mm;
}

static struct exposure *add_exposure(struct survey *survey, const struct scene *scene)
{
    struct exposure *added = ARENA_PUSH(survey->arena, survey->exposures, survey->exposure_count);

    added->scene = *scene;
    return added;
}

/* Which move brings the probe to the reading, be it a new one; 0 if a fixed sensor gives it. */
static size_t move_for(struct survey *survey, const struct reading *reading)
{
    struct error lack;
    struct tap tap;

    if (!quantity_is_at_point(reading->quantity) ||
        !wiring_find_tap(bench_wiring(survey->bench), reading, &tap, &lack) ||
        !tap.sensor->channels[tap.channel].is_movable)
        return 0;
    for (size_t i = 0; i < survey->exposure_count; i++) {
        const struct exposure *known = &survey->exposures[i];
        if (known->move && same_point(known->probe_at, reading->point))
            return known->move;
    }
    return ++survey->move_count;
}

/* Finds the exposure for one of the figure's inputs at a site, and adds it if it is new. */
static struct exposure *exposure_for(struct survey *survey, const struct measurement_spec *spec,
                                     size_t input, size_t site)
{
    struct scene scene = method_scene(survey->profile, spec, input);
    struct reading reading = method_reading(survey->profile, spec, input, site);
    size_t move = move_for(survey, &reading);

    for (size_t i = 0; i < survey->exposure_count; i++)
        if (!survey->exposures[i].by_instrument && survey->exposures[i].move == move &&
            scene_equals(&survey->exposures[i].scene, &scene))
            return &survey->exposures[i];

    struct exposure *added = add_exposure(survey, &scene);
    added->move = move;
    added->probe_at = reading.point;
    return added;
}

/* Likewise for one reading. */
static const struct reading *reading_for(struct survey *survey, const struct measurement_spec *spec,
                                         size_t input, size_t site)
{
    struct exposure *exposure = exposure_for(survey, spec, input, site);
    struct reading wanted = method_reading(survey->profile, spec, input, site);

    for (size_t i = 0; i < exposure->reading_count; i++) {
        const struct reading *known = &exposure->readings[i];
        if (known->quantity == wanted.quantity && known->rail == wanted.rail &&
            same_point(known->point, wanted.point))
            return known;
    }

    struct reading *added = ARENA_PUSH(survey->arena, exposure->readings, exposure->reading_count);
    *added = wanted;
    added->expects_dark = quantity_is_at_point(wanted.quantity) &&
                          exposure->scene.pattern == profile_pattern(survey->profile, "black");
    return added;
}

static enum progress plan_taking(struct survey *survey, struct measurement *measurement,
                                 enum source source)
{
    const struct measurement_spec *spec = measurement->spec;

    if (source == SOURCE_OPERATOR) {
        measurement_enter(measurement, DECIMAL_NONE);
        return PROGRESS_OPERATOR;
    }

    measurement->note = "the attempt ended before this was measured";
    if (source == SOURCE_INSTRUMENT) {
        struct scene scene = method_scene(survey->profile, spec, 0);
        if (spec->figure->moment != MOMENT_POWER_UP)
            add_exposure(survey, &scene)->by_instrument = measurement;
        return PROGRESS_INSTRUMENT;
    }
    for (size_t input = 0; input < spec->figure->input_count; input++)
        for (size_t site = 0; site < method_site_count(survey->profile, spec); site++)
            reading_for(survey, spec, input, site);
    return PROGRESS_SENSORS;
}

static enum progress plan_measurement(struct survey *survey, struct measurement *measurement,
                                      long position)
{
    const struct measurement_spec *spec = measurement->spec;
    enum source source;
    struct error lack;

    if (spec->take == TAKE_FIRST && position > spec->take_first) {
        measurement->note =
            arena_printf(survey->arena, "taken on the first %ld of a lot only", spec->take_first);
        return PROGRESS_SETTLED;
    }
    measurement->required = spec->take != TAKE_OPTIONAL;
    if (method_find(bench_wiring(survey->bench), survey->profile, spec, &source, &lack))
        return plan_taking(survey, measurement, source);
    measurement->note = arena_strdup(survey->arena, lack.message);
    return PROGRESS_SETTLED;
}

void survey_plan(struct survey *survey, long position, const decimal *supplied)
{
    size_t count = survey->profile->measurement_count;

    survey->measurements = ARENA_NEW(survey->arena, struct measurement, count);
    survey->progress = ARENA_NEW(survey->arena, enum progress, count);
    survey->armed = ARENA_NEW(survey->arena, struct instrument_run *, count);
    for (size_t i = 0; i < count; i++) {
        struct measurement *measurement = &survey->measurements[i];
        *measurement =
            (struct measurement){.spec = &survey->profile->measurements[i], .value = DECIMAL_NONE};
        enum progress progress = survey->progress[i] =
            plan_measurement(survey, measurement, position);
        if (supplied[i] == DECIMAL_NONE || progress == PROGRESS_SENSORS ||
            progress == PROGRESS_INSTRUMENT)
            continue;
        measurement->value = supplied[i];
        measurement->source = "file";
        measurement->note = NULL;
    }
    survey_order(survey);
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

/* What went into a figure. */
struct ingredients {
    const double *series[FIGURE_INPUTS_MAX];
    const struct interval *bounds[FIGURE_INPUTS_MAX];
    struct buffer sensors;
    const char *saturated; /* a sensor's name */
    const char *problem;
};

static struct interval bounds_of(const struct reading *reading)
{
    double low = reading->value - reading->uncertainty;

    return (struct interval){reading->quantity == QUANTITY_LUMINANCE ? fmax(low, 0) : low,
                             reading->value + reading->uncertainty};
}

static void gather(struct survey *survey, const struct measurement_spec *spec, size_t input,
                   struct ingredients *ingredients)
{
    size_t sites = method_site_count(survey->profile, spec);
    double *values = ARENA_NEW(survey->arena, double, sites);
    struct interval *bounds = ARENA_NEW(survey->arena, struct interval, sites);

    for (size_t site = 0; site < sites; site++) {
        const struct reading *reading = reading_for(survey, spec, input, site);
        values[site] = reading->value;
        bounds[site] = bounds_of(reading);
        if (reading->saturated)
            ingredients->saturated = reading->sensor;
        if (isnan(reading->value))
            ingredients->problem = exposure_for(survey, spec, input, site)->problem;
        if (input == 0)
            buffer_list(&ingredients->sensors, reading->sensor);
    }
    ingredients->series[input] = values;
    ingredients->bounds[input] = bounds;
}

/* -1 below the limits, 1 above them, and 0 within. */
static int side_of(const struct measurement_spec *spec, decimal value)
{
    if (spec->low != DECIMAL_NONE && value < spec->low)
        return -1;
    return spec->high != DECIMAL_NONE && value > spec->high;
}

/* A value stands only if the verdict would be the same wherever its readings' truth lies. */
static void qualify_coarse(struct survey *survey, struct measurement *measurement,
                           struct interval bounds)
{
    const struct measurement_spec *spec = measurement->spec;
    const char *unit = spec->figure->unit;
    decimal low = decimal_round(bounds.low, spec->figure->digits);
    decimal high = decimal_round(bounds.high, spec->figure->digits);
    bool decides = side_of(spec, low) == side_of(spec, high == DECIMAL_NONE ? DECIMAL_MAX : high);
    bool is_rough =
        bounds.high - bounds.low > ROUGH_SHARE * fabs(decimal_to_double(measurement->value));

    if (low == high || (decides && !is_rough))
        return;
    if (!decides)
        measurement->value = DECIMAL_NONE;
    measurement->note = arena_printf(survey->arena, "%s: it could be anything from %s %s%s%s%s",
                                     decides ? "the sensor gives this only roughly"
                                             : "the sensor is too coarse to judge this",
                                     decimal_format(low).text, high == DECIMAL_NONE ? "up" : "to ",
                                     decimal_format(high).text, *unit ? " " : "", unit);
}

static void compute(struct survey *survey, struct measurement *measurement)
{
    const struct figure *figure = measurement->spec->figure;
    struct ingredients ingredients = {.sensors.arena = survey->arena};

    for (size_t input = 0; input < figure->input_count; input++)
        gather(survey, measurement->spec, input, &ingredients);

    size_t sites = method_site_count(survey->profile, measurement->spec);
    double value = figure->compute(ingredients.series, sites);
    measurement->value = decimal_round(ingredients.problem ? NAN : value, figure->digits);
    measurement->source = ingredients.sensors.data;
    measurement->note = ingredients.problem;
    if (ingredients.saturated)
        qualify_saturated(survey, measurement, ingredients.saturated);
    else if (measurement->value == DECIMAL_NONE && !ingredients.problem)
        measurement->note = "there is too little light to give this figure";
    else if (measurement->value != DECIMAL_NONE)
        qualify_coarse(survey, measurement, figure_bounds(figure, ingredients.bounds, sites));
}

static bool has_readings(struct survey *survey, const struct measurement_spec *spec)
{
    for (size_t input = 0; input < spec->figure->input_count; input++)
        for (size_t site = 0; site < method_site_count(survey->profile, spec); site++)
            if (!exposure_for(survey, spec, input, site)->done)
                return false;
    return true;
}

void survey_compute(struct survey *survey)
{
    for (size_t i = 0; i < survey->profile->measurement_count; i++) {
        if (survey->progress[i] == PROGRESS_SENSORS &&
            has_readings(survey, survey->measurements[i].spec)) {
            compute(survey, &survey->measurements[i]);
            survey->progress[i] = PROGRESS_SETTLED;
        }
    }
}
