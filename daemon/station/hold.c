#include "station/hold.h"

#include "hw/census.h"
#include "report/json.h"

#define LEASE_S 3
#define PAUSE_NS (250 * NS_PER_MS)

static const struct pattern *ordered_pattern(const struct profile *profile, const json_t *order,
                                             struct error *err)
{
    const char *name = json_string_value(json_object_get(order, "pattern"));

    if (name)
        return profile_need_pattern(profile, name, err);
    error_set(err, ERROR_INPUT, "pattern: must be a pattern's name");
    return NULL;
}

static bool check(const struct profile *profile, const json_t *order, struct error *err)
{
    return ordered_pattern(profile, order, err) != NULL;
}

static json_t *reading_json(const struct reading *reading)
{
    const struct output *rail = tap_channel(reading->tap)->rail;

    return json_pack("{s:s, s:s, s:s?, s:o, s:o, s:s, s:b}", "sensor", reading->sensor, "quantity",
                     quantity_names[reading->quantity], "rail", rail ? rail->name : NULL, "raw",
                     decimal_json(decimal_round(reading->raw, 6)), "value",
                     decimal_json(decimal_round(reading->value, 4)), "unit",
                     quantity_units[reading->quantity], "saturated", reading->saturated);
}

static json_t *round_json(long round, const struct pattern *pattern, const struct census *census)
{
    json_t *readings = json_array();

    for (size_t i = 0; i < census->count; i++)
        json_array_append_new(readings, reading_json(&census->readings[i]));
    return json_pack("{s:I, s:s, s:o}", "round", (json_int_t)round, "pattern", pattern->name,
                     "readings", readings);
}

static bool run(struct errand *errand, const json_t *order, struct error *err)
{
    struct bench *bench = errand_bench(errand);
    struct census census = census_plan(bench_wiring(bench), errand_arena(errand));
    const struct pattern *pattern = NULL;

    for (long round = 1;; round++) {
        if (order || !pattern) {
            pattern = ordered_pattern(errand_profile(errand), order, err);
            if (!pattern || !errand_show_settled(errand, pattern, err))
                return false;
        }
        if (!census_take(&census, bench, errand_stop(errand), err))
            return false;
        errand_report(errand, round_json(round, pattern, &census));
        if (!errand_await(errand, PAUSE_NS, &order, err))
            return false;
    }
}

const struct errand_kind hold_errand = {
    .name = "hold", .lease_s = LEASE_S, .check = check, .run = run};
