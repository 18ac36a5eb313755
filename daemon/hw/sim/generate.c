/* The bench file of a bench that has just what one panel needs. */
#include "hw/sim/control.h"

#include <math.h>

#include "base/buffer.h"
#include "hw/sim/specimen.h"

#define RAIL_BUS 1
#define FIRST_LIGHT_BUS 2
#define MUX_CHANNELS 8
#define MUXES_PER_BUS 8

/* Across a shunt at the most that the profile speaks of: a fifth of an INA226's range. */
#define SHUNT_MV 16
#define UNSTATED_MA 100

/* A divider brings anything higher within the INA226's 36 V. */
#define BUS_VOLTS_MAX 30

/* Names are the profile's author's, so they are quoted. */
static void write_name(struct buffer *out, const char *prefix, const char *name)
{
    buffer_printf(out, "\"%s", prefix);
    for (const char *c = name; *c; c++)
        buffer_printf(out, *c == '"' || *c == '\\' ? "\\%c" : "%c", *c);
    buffer_printf(out, "\"");
}

static void write_key(struct buffer *out, const char *prefix, const char *name)
{
    buffer_printf(out, "  ");
    write_name(out, prefix, name);
    buffer_printf(out, ": ");
}

static void write_outputs(struct buffer *out, const struct profile *profile)
{
    int line = 2;

    buffer_printf(out, "gpio_chip: simulated\n"
                       "video_gate: {line: 0}\n"
                       "backlight:\n"
                       "  enable: {line: 1}\n");
    if (profile->rail_count > 0)
        buffer_printf(out, "rails:\n");
    for (size_t i = 0; i < profile->rail_count; i++) {
        const struct rail *rail = &profile->rails[i];

        write_key(out, "", rail->name);
        buffer_printf(out, "{line: %d, volts: %s, rise_ms: 1, fall_ms: 1", line++,
                      decimal_format(rail->volts).text);
        if (rail->constant_ma != DECIMAL_NONE)
            buffer_printf(out, ", constant_ma: %s", decimal_format(rail->constant_ma).text);
        buffer_printf(out, "}\n");
    }

    if (profile->strap_count > 0)
        buffer_printf(out, "straps:\n");
    for (size_t i = 0; i < profile->strap_count; i++) {
        write_key(out, "", profile->straps[i].name);
        buffer_printf(out, "{line: %d}\n", line++);
    }
}

static decimal shunt_ohm(const struct profile *profile, const struct rail *rail)
{
    double ma = decimal_to_double(rail->constant_ma); /* DECIMAL_NONE is below any figure */

    for (size_t i = 0; i < profile->measurement_count; i++) {
        const struct measurement_spec *spec = &profile->measurements[i];
        const decimal stated[] = {spec->low, spec->typical, spec->high};

        for (size_t j = 0; j < COUNT_OF(stated); j++)
            if (spec_is(spec, "current") && spec->rail == rail)
                ma = fmax(ma, decimal_to_double(stated[j]));
    }
    return decimal_round(fmax(SHUNT_MV / (ma > 0 ? ma : UNSTATED_MA), 0.0001), 4);
}

static void write_rail_sensor(struct buffer *out, const struct profile *profile, size_t index)
{
    const struct rail *rail = &profile->rails[index];
    double volts = decimal_to_double(rail->volts);
    double scale = copysign(fmax(ceil(fabs(volts) / BUS_VOLTS_MAX), 1), volts);

    write_key(out, "rail_", rail->name);
    buffer_printf(out, "{chip: ina226, bus: %d, address: 0x%zx, rail: ", RAIL_BUS, 0x40 + index);
    write_name(out, "", rail->name);
    buffer_printf(out, ", shunt_ohm: %s", decimal_format(shunt_ohm(profile, rail)).text);
    if (scale != 1)
        buffer_printf(out, ", volts_scale: %.0f", scale);
    buffer_printf(out, "}\n");
}

static void add_point(struct arena *arena, struct point_set *set, struct point point)
{
    for (size_t i = 0; i < set->count; i++)
        if (set->points[i].x_mm == point.x_mm && set->points[i].y_mm == point.y_mm)
            return;
    *ARENA_PUSH(arena, set->points, set->count) = point;
}

static void write_sensors(struct buffer *out, const struct profile *profile)
{
    struct point_set distinct = {0};

    for (size_t i = 0; i < profile->point_set_count; i++)
        for (size_t j = 0; j < profile->point_sets[i].count; j++)
            add_point(out->arena, &distinct, profile->point_sets[i].points[j]);

    if (distinct.count > 0)
        buffer_printf(out, "muxes:\n");
    for (size_t mux = 0; mux * MUX_CHANNELS < distinct.count; mux++)
        buffer_printf(out, "  mux_%zu: {chip: tca9548a, bus: %zu, address: 0x%zx}\n", mux + 1,
                      FIRST_LIGHT_BUS + mux / MUXES_PER_BUS, 0x70 + mux % MUXES_PER_BUS);

    if (profile->rail_count + distinct.count > 0)
        buffer_printf(out, "sensors:\n");
    for (size_t i = 0; i < profile->rail_count; i++)
        write_rail_sensor(out, profile, i);
    for (size_t i = 0; i < distinct.count; i++)
        buffer_printf(out,
                      "  light_%zu: {chip: opt3001, mux: mux_%zu, channel: %zu, address: 0x44, "
                      "at_mm: [%s, %s],\n"
                      "    calibration: {lux_per_cd_m2: 3, dark_lux: 0.02}}\n",
                      i + 1, i / MUX_CHANNELS + 1, i % MUX_CHANNELS,
                      decimal_format(distinct.points[i].x_mm).text,
                      decimal_format(distinct.points[i].y_mm).text);
}

struct wiring *simulator_generate_wiring(const struct profile *profile, struct error *err)
{
    struct arena arena = {0};
    struct buffer out = {.arena = &arena};

    buffer_printf(&out,
                  "bench: %d\n"
                  "station: " SIMULATED_BENCH "\n"
                  "simulated: true\n"
                  "display: {connector: Virtual-1}\n",
                  WIRING_FORMAT);
    write_outputs(&out, profile);
    write_sensors(&out, profile);

    struct wiring *wiring = wiring_parse(SIMULATED_BENCH, buffer_text(&out), err);
    arena_free(&arena);
    return wiring;
}
