/* Taking a survey's readings on the bench. */
#include <math.h>

#include "hw/guard.h"
#include "station/survey.h"

/* Holds the slowest edge of a TFT panel several times over, and seven periods of 30 Hz flicker. */
#define TRACE_NS (250 * NS_PER_MS)

static bool wait_for(struct survey *survey, int64_t duration_ns, struct error *err)
{
    struct clock *clock = bench_clock(survey->bench);

    return bench_wait_until(survey->bench, clock_now(clock) + duration_ns, survey->stop, err);
}

static bool settle(struct survey *survey, struct error *err)
{
    return wait_for(survey, survey->profile->screen.settle_ms, err); /* its millionths are ns */
}

/* An edge is timed between two levels, so the one before must have been reached in full. */
static bool hold(struct survey *survey, const struct pattern *pattern, struct error *err)
{
    return bench_show(survey->bench, pattern, err) && wait_for(survey, TRACE_NS / 2, err);
}

static bool take_trace(struct survey *survey, struct exposure *exposure, struct reading *reading,
                       struct error *err)
{
    const struct scene *scene = &exposure->scene;
    struct arena samples = {0};
    struct trace trace;
    struct error why_not;

    bool ok = (!scene->from || hold(survey, scene->from, err)) &&
              bench_trace(survey->bench, reading, TRACE_NS, scene->from ? scene->pattern : NULL,
                          &samples, &trace, survey->stop, err);
    if (ok && !(scene->from ? trace_transition_ms : trace_flicker_percent)(&trace, &reading->value,
                                                                           &why_not)) {
        reading->value = NAN;
        exposure->problem =
            arena_printf(survey->arena, "sensor \"%s\" %s", reading->sensor, why_not.message);
    }
    reading->raw = reading->value;
    arena_free(&samples);
    return ok;
}

/* Moves the traced readings to the end, and counts the others. */
static size_t put_traces_last(struct exposure *exposure)
{
    size_t steady = 0;

    for (size_t i = 0; i < exposure->reading_count; i++) {
        struct reading reading = exposure->readings[i];
        if (quantity_is_traced(reading.quantity))
            continue;
        exposure->readings[i] = exposure->readings[steady];
        exposure->readings[steady++] = reading;
    }
    return steady;
}

static bool read_sensors(struct survey *survey, struct exposure *exposure, struct error *err)
{
    size_t steady = put_traces_last(exposure);

    if (steady > 0 && !bench_read(survey->bench, exposure->readings, steady, survey->stop, err))
        return false;
    for (size_t i = steady; i < exposure->reading_count; i++)
        if (!take_trace(survey, exposure, &exposure->readings[i], err))
            return false;

    for (size_t i = 0; i < exposure->reading_count; i++)
        *ARENA_PUSH(survey->arena, survey->log, survey->log_count) = (struct stored_reading){
            exposure->scene.pattern->name, exposure->scene.dimming, exposure->readings[i]};
    exposure->done = true;
    survey_compute(survey);
    return true;
}

static bool arm(struct survey *survey, size_t index, struct error *err)
{
    const struct measurement_spec *spec = survey->measurements[index].spec;

    survey->armed[index] = bench_instrument_start(survey->bench, spec, survey->stop, err);
    return survey->armed[index] != NULL;
}

static bool collect(struct survey *survey, size_t index, struct error *err)
{
    struct measurement *measurement = &survey->measurements[index];
    struct instrument_run *run = survey->armed[index];
    const char *instrument;
    double value;

    survey->armed[index] = NULL;
    if (!bench_instrument_finish(run, &value, &instrument, survey->stop, err))
        return false;

    decimal rounded = decimal_round(value, measurement->spec->figure->digits);
    if (!figure_check_value(measurement->spec->figure, rounded, err))
        return fail(err, ERROR_STATION, "instrument \"%s\": %s", instrument, err->message);
    measurement->value = rounded;
    measurement->source = arena_strdup(survey->arena, instrument);
    measurement->note = measurement->value == DECIMAL_NONE ? "the instrument gave no figure" : NULL;
    survey->progress[index] = PROGRESS_SETTLED;
    return true;
}

/* An instrument that times the panel is shown each of the figure's transitions in turn. */
static bool read_instrument(struct survey *survey, struct exposure *exposure, struct error *err)
{
    const struct measurement_spec *spec = exposure->by_instrument->spec;
    size_t index = exposure->by_instrument - survey->measurements;

    if (!arm(survey, index, err))
        return false;
    for (size_t input = 0; exposure->scene.from && input < spec->figure->input_count; input++) {
        struct scene scene = method_scene(survey->profile, spec, input);
        if (!hold(survey, scene.from, err) || !hold(survey, scene.pattern, err))
            return false;
    }
    return collect(survey, index, err);
}

const struct pattern *exposure_pattern(const struct exposure *exposure)
{
    return exposure->scene.from ? exposure->scene.from : exposure->scene.pattern;
}

bool survey_expose(struct survey *survey, struct exposure *exposure, struct error *err)
{
    const struct dimming *dimming = &exposure->scene.dimming;
    bool dimmed = dimming->dimmer != DIMMER_NONE;

    return (!dimmed || bench_dim(survey->bench, dimming, err)) && settle(survey, err) &&
           (exposure->by_instrument ? read_instrument : read_sensors)(survey, exposure, err) &&
           (!dimmed || bench_dim(survey->bench, &(struct dimming){DIMMER_NONE, 0}, err));
}

bool survey_arm(struct survey *survey, struct error *err)
{
    for (size_t i = 0; i < survey->profile->measurement_count; i++)
        if (survey->progress[i] == PROGRESS_INSTRUMENT &&
            survey->measurements[i].spec->figure->moment == MOMENT_POWER_UP && !arm(survey, i, err))
            return false;
    return true;
}

bool survey_collect(struct survey *survey, struct error *err)
{
    for (size_t i = 0; i < survey->profile->measurement_count; i++)
        if (survey->armed[i] && !collect(survey, i, err))
            return false;
    return true;
}

void survey_cancel(struct survey *survey)
{
    for (size_t i = 0; survey->armed && i < survey->profile->measurement_count; i++)
        if (survey->armed[i])
            bench_instrument_cancel(survey->armed[i]);
    survey->armed = NULL;
}
