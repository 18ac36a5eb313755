/* Reads the light sensors on a unit that a reference meter has measured, fits and stores. */
#include "station/calibrate.h"

#include <math.h>

#include "base/fields.h"
#include "hw/guard.h"
#include "station/errand_state.h"
#include "station/standing.h"

/* How wrong the calibration before may turn out: beyond the first it is told, then refused. */
#define CHANGE_ODD_PERCENT 5
#define CHANGE_MAX_PERCENT 20
#define CHANGE_ODD_XY 0.005
#define CHANGE_MAX_XY 0.02

/* A backlight's supply takes a while to drain. */
#define AFTERGLOW_NS NS_PER_S

struct job {
    struct errand *errand;
    const json_t *order;
    struct standing standing;
    const struct wiring *wiring;
    struct comparison **comparisons; /* one, or NULL, for each sensor */

    struct new_calibration *made;
    size_t made_count;
    json_t *refusals;
};

static bool show(struct errand *errand, enum sight sight, struct error *err)
{
    const struct profile *profile = errand_profile(errand);

    if (sight == SIGHT_DARK)
        return errand_show(errand, NULL, err) && errand_pause(errand, AFTERGLOW_NS, err);

    const struct pattern *pattern = profile_need_pattern(profile, sight_names[sight], err);
    return pattern && errand_show_settled(errand, pattern, err);
}

static int64_t warm_up_ns(const json_t *order)
{
    return json_integer_value(json_object_get(order, "warm_up_s")) * NS_PER_S;
}

bool errand_check_warm_up(const struct bench *bench, const json_t *order, struct error *err)
{
    int64_t limit_ns = bench_unattended_ns(bench);

    return warm_up_ns(order) <= limit_ns ||
           fail(err, ERROR_INPUT, "warm_up_s: is longer than the bench's unattended_s, which is %g",
                (double)limit_ns / NS_PER_S);
}

/* Through errand_await(), which keeps watch over the unit's current meanwhile. */
bool errand_warm_up(struct errand *errand, const json_t *order, struct error *err)
{
    int64_t duration_ns = warm_up_ns(order);
    bool ok = show(errand, SIGHT_WHITE, err);
    int64_t until = clock_now(clock_real()) + duration_ns;
    const json_t *ignored;

    errand->attended_at = until; /* one that was accepted is not stopped at its very end */
    for (int64_t left = duration_ns; ok && left > 0; left = until - clock_now(clock_real()))
        ok = errand_await(errand, left, &ignored, err);
    return ok;
}

static bool read_sight(struct job *job, enum sight sight, struct error *err)
{
    size_t count = job->wiring->sensor_count;
    struct raw_light **lights = ARENA_NEW(job->standing.arena, struct raw_light *, count);
    bool is_wanted = false;

    for (size_t i = 0; i < count; i++) {
        struct comparison *comparison = job->comparisons[i];

        if (comparison && (comparison->is_colour || sight <= SIGHT_WHITE)) {
            lights[i] = &comparison->raw[sight];
            is_wanted = true;
        }
    }
    return !is_wanted ||
           (show(job->errand, sight, err) &&
            bench_read_raw(job->standing.bench, lights, errand_stop(job->errand), err));
}

/* The dark comes last, which leaves the power off for the database. */
static bool read_sights(struct job *job, struct error *err)
{
    if (!errand_warm_up(job->errand, job->order, err))
        return false;
    for (int sight = SIGHT_WHITE; sight < SIGHT_COUNT; sight++)
        if (!read_sight(job, sight, err))
            return false;
    return read_sight(job, SIGHT_DARK, err);
}

/* A slip of the keys, or a sensor off its place, looks just like a large change. */
static bool compare_with_last(const struct job *job, const struct calibration *last,
                              const struct comparison *comparison, struct buffer *warning,
                              struct error *why_not)
{
    if (last->origin == CALIBRATION_NONE)
        return true;

    struct misreading off = fit_misreading(&last->fit, comparison);
    double percent = fabs(off.luminance_percent);
    if (percent <= CHANGE_ODD_PERCENT && off.xy_distance <= CHANGE_ODD_XY)
        return true;

    buffer_printf(warning, "by its last calibration it reads %+.1f %% against the meter",
                  off.luminance_percent);
    if (comparison->is_colour)
        buffer_printf(warning, ", and %.4f off in x and y", off.xy_distance);
    return (percent <= CHANGE_MAX_PERCENT && off.xy_distance <= CHANGE_MAX_XY) ||
           boolean_field(job->order, "force") ||
           fail(why_not, ERROR_INPUT, "%s; check the values, and force it if they are right",
                warning->data);
}

static void fit_sensor(struct job *job, const struct sensor_wiring *sensor,
                       const struct comparison *comparison, const struct calibration *last)
{
    const json_t *days = json_object_get(job->order, "days");
    struct buffer warning = {.arena = job->standing.arena};
    struct calibration calibration = {
        .origin = CALIBRATION_DATABASE,
        .date = job->standing.today,
        .expires = job->standing.today + (days ? json_integer_value(days) : VALID_DAYS_DEFAULT),
        .meter = order_text(job->order, "meter"),
        .made_by = order_text(job->order, "by"),
    };
    struct error why_not;

    if (!fit_make(comparison, &calibration.fit, &why_not) ||
        !compare_with_last(job, last, comparison, &warning, &why_not)) {
        json_array_append_new(job->refusals, json_pack("{s:s, s:s}", "sensor", sensor->name,
                                                       "reason", why_not.message));
        return;
    }

    const char *oddity = comparison_oddity(comparison);
    if (oddity)
        buffer_printf(&warning, "%s%s", warning.length ? "; " : "", oddity);
    *ARENA_PUSH(job->standing.arena, job->made, job->made_count) = (struct new_calibration){
        .key = standing_key(&job->standing, sensor),
        .sensor = sensor->name,
        .serial = order_text(job->order, "serial"),
        .calibration = calibration,
        .comparison = comparison,
        .warning = warning.data,
    };
}

/* One refusal stores nothing, since whatever was wrong may have touched the others too. */
static bool fit_and_store(struct job *job, json_t *stored, struct error *err)
{
    for (size_t i = 0; i < job->wiring->sensor_count; i++) {
        struct calibration last;

        if (!job->comparisons[i])
            continue;
        if (!standing_find(&job->standing, &job->wiring->sensors[i], &last, err))
            return false;
        fit_sensor(job, &job->wiring->sensors[i], job->comparisons[i], &last);
    }
    if (json_array_size(job->refusals) > 0)
        return true;

    bool ok = db_add_calibrations(job->standing.db, job->made, job->made_count, err);
    for (size_t i = 0; ok && i < job->made_count; i++)
        ok = json_array_append_new(
                 stored, db_calibration_json(job->standing.db, job->made[i].calibration.id, err)) ==
             0;
    return ok;
}

static bool run(struct errand *errand, const json_t *order, struct error *err)
{
    struct job job = {.errand = errand,
                      .order = order,
                      .standing = errand_standing(errand),
                      .wiring = bench_wiring(errand_bench(errand))};

    job.comparisons = calibrate_read_references(errand_arena(errand), job.wiring,
                                                json_object_get(order, "sensors"), err);
    if (!job.comparisons || !read_sights(&job, err))
        return false;

    json_t *report = json_pack("{s:[], s:[]}", "calibrations", "refusals");
    job.refusals = json_object_get(report, "refusals");
    pthread_mutex_lock(&errand->station->records);
    bool ok = fit_and_store(&job, json_object_get(report, "calibrations"), err);
    pthread_mutex_unlock(&errand->station->records);
    errand_report(errand, report);
    return ok;
}

const struct errand_kind calibrate_errand = {.name = "calibration", .run = run};
