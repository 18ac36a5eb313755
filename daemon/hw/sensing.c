#include "hw/sensing.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/log.h"

#define TRIES_MAX 3
#define RETRY_PAUSE_NS (5 * NS_PER_MS)
#define POLLS_PER_CONVERSION 32

/* How far from a measuring point a light sensor may sit. */
#define REACH_MM 2.0

/* Ten times a shunt monitor's offset. More than this the wrong way is no noise. */
#define REVERSE_MV_MAX 0.1

struct source {
    const struct sensor_wiring *sensor;
    size_t channel;
};

/* One sensor's part in a call of sensing_read(). */
struct job {
    enum { JOB_IDLE, JOB_TO_START, JOB_CONVERTING } state;
    struct conversion conversion;
    int64_t due;
    int64_t deadline;
    int failures;
};

static double distance_mm(const struct sensor_wiring *sensor, const struct reading *reading)
{
    if (sensor->rail)
        return reading->rail && strcmp(sensor->rail->name, reading->rail->name) == 0 ? 0 : INFINITY;
    return hypot(decimal_to_double(sensor->point.x_mm - reading->point.x_mm),
                 decimal_to_double(sensor->point.y_mm - reading->point.y_mm));
}

static struct source nearest_source(const struct wiring *wiring, const struct reading *reading)
{
    struct source source = {0};
    double nearest = REACH_MM;

    for (size_t i = 0; i < wiring->sensor_count; i++) {
        const struct sensor_wiring *sensor = &wiring->sensors[i];

        for (size_t channel = 0; channel < sensor->driver->channel_count; channel++) {
            if (sensor->driver->channels[channel] != reading->quantity ||
                distance_mm(sensor, reading) > nearest)
                continue;
            source = (struct source){sensor, channel};
            nearest = distance_mm(sensor, reading);
        }
    }
    return source;
}

static bool find_source(const struct wiring *wiring, const struct reading *reading,
                        struct source *source, struct error *err)
{
    *source = nearest_source(wiring, reading);

    if (!source->sensor && reading->quantity == QUANTITY_LUMINANCE)
        return fail(err, ERROR_NOT_FOUND, "the bench has no light sensor within %g mm of [%s, %s]",
                    REACH_MM, decimal_format(reading->point.x_mm).text,
                    decimal_format(reading->point.y_mm).text);
    if (!source->sensor)
        return fail(err, ERROR_NOT_FOUND, "the bench has no %s sensor on rail \"%s\"",
                    quantity_names[reading->quantity], reading->rail->name);
    if (!source->sensor->scales[source->channel].is_calibrated)
        return fail(err, ERROR_NOT_FOUND, "%s: sensor \"%s\" has no calibration, so it gives no %s",
                    source->sensor->place, source->sensor->name, quantity_units[reading->quantity]);
    return true;
}

bool sensing_can_read(const struct sensing *sensing, const struct reading *reading,
                      struct error *err)
{
    struct source source;

    return find_source(sensing->wiring, reading, &source, err);
}

static bool fail_at(const struct sensor_wiring *sensor, struct error *err)
{
    return fail_in(err, "%s: sensor \"%s\": /dev/i2c-%d 0x%02x", sensor->place, sensor->name,
                   sensor->bus, sensor->address);
}

/* Takes note of the failure in `err`. Whatever caused it may have upset a mux as well. */
static bool may_retry(const struct sensing *sensing, const struct sensor_wiring *sensor,
                      int *failures, struct error *err)
{
    buses_forget(sensing->buses);
    if (++*failures == TRIES_MAX)
        return fail_at(sensor, err);
    log_warning("sensor \"%s\": %s; trying again", sensor->name, err->message);
    return true;
}

bool sensing_identify(const struct sensing *sensing, struct error *err)
{
    buses_forget(sensing->buses);
    for (size_t i = 0; i < sensing->wiring->sensor_count; i++) {
        const struct sensor_wiring *sensor = &sensing->wiring->sensors[i];
        struct i2c_device device;
        int failures = 0;

        while (!buses_reach(sensing->buses, sensor, &device, err) ||
               !sensor->driver->identify(&device, err)) {
            if (!may_retry(sensing, sensor, &failures, err))
                return false;
            clock_sleep_until(sensing->clock, clock_now(sensing->clock) + RETRY_PAUSE_NS);
        }
    }
    return true;
}

static bool job_start(struct job *job, const struct sensor_driver *driver,
                      const struct i2c_device *device, struct clock *clock, struct error *err)
{
    if (!driver->start(device, &job->conversion, err))
        return false;

    /* Chips run up to a tenth slow, and one that changes its range starts over. */
    job->state = JOB_CONVERTING;
    job->due = clock_now(clock) + job->conversion.duration_ns;
    job->deadline = job->due + 2 * job->conversion.duration_ns;
    return true;
}

static bool job_collect(struct job *job, const struct sensor_driver *driver,
                        const struct i2c_device *device, struct clock *clock, struct error *err)
{
    int64_t now = clock_now(clock);

    switch (driver->collect(device, &job->conversion, err)) {
    case COLLECTED_SAMPLES:
        job->state = JOB_IDLE;
        return true;
    case COLLECTED_TOO_COARSE:
        return job_start(job, driver, device, clock, err);
    case COLLECTED_NOTHING_YET:
        job->due = now + job->conversion.duration_ns / POLLS_PER_CONVERSION;
        return now < job->deadline || fail(err, ERROR_STATION, "its conversion never finished");
    case COLLECTED_ERROR:
        break;
    }
    return false;
}

/* After any failure the conversion starts afresh, as a flag may have been lost with it. */
static bool job_step(const struct sensing *sensing, const struct sensor_wiring *sensor,
                     struct job *job, struct error *err)
{
    struct i2c_device device;

    if (buses_reach(sensing->buses, sensor, &device, err) &&
        (job->state == JOB_TO_START
             ? job_start(job, sensor->driver, &device, sensing->clock, err)
             : job_collect(job, sensor->driver, &device, sensing->clock, err)))
        return true;

    job->state = JOB_TO_START;
    job->due = clock_now(sensing->clock) + RETRY_PAUSE_NS;
    return may_retry(sensing, sensor, &job->failures, err);
}

static bool run_jobs(const struct sensing *sensing, struct job *jobs, const struct latch *stop,
                     struct error *err)
{
    for (;;) {
        struct job *next = NULL;

        for (size_t i = 0; i < sensing->wiring->sensor_count; i++)
            if (jobs[i].state != JOB_IDLE && (!next || jobs[i].due < next->due))
                next = &jobs[i];
        if (!next)
            return true;
        if (!clock_wait_until(sensing->clock, next->due, stop, err) ||
            !job_step(sensing, &sensing->wiring->sensors[next - jobs], next, err))
            return false;
    }
}

static bool fill_in(struct reading *reading, const struct source *source, const struct job *job,
                    struct error *err)
{
    const struct sample *sample = &job->conversion.samples[source->channel];
    const struct channel_scale *scale = &source->sensor->scales[source->channel];

    /* A negative current would pass every upper limit. */
    if (reading->quantity == QUANTITY_CURRENT && sample->raw < -REVERSE_MV_MAX) {
        error_set(err, ERROR_STATION,
                  "the current flows backwards; are the shunt's leads swapped?");
        return fail_at(source->sensor, err);
    }

    reading->sensor = source->sensor->name;
    reading->raw = sample->raw;
    reading->saturated = sample->saturated;
    reading->value = (sample->raw - scale->offset) * scale->scale;
    if (reading->quantity == QUANTITY_LUMINANCE)
        reading->value = fmax(reading->value, 0);
    return true;
}

bool sensing_read(const struct sensing *sensing, struct reading *readings, size_t count,
                  const struct latch *stop, struct error *err)
{
    const struct wiring *wiring = sensing->wiring;
    struct job *jobs = allocate(wiring->sensor_count, sizeof(*jobs));
    struct source *sources = allocate(count, sizeof(*sources));
    bool ok = true;

    for (size_t i = 0; ok && i < count; i++) {
        ok = find_source(wiring, &readings[i], &sources[i], err);
        if (ok)
            jobs[sources[i].sensor - wiring->sensors].state = JOB_TO_START;
    }
    ok = ok && run_jobs(sensing, jobs, stop, err);
    for (size_t i = 0; ok && i < count; i++)
        ok = fill_in(&readings[i], &sources[i], &jobs[sources[i].sensor - wiring->sensors], err);

    free(sources);
    free(jobs);
    return ok;
}
