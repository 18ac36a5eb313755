/* The bench file of a bench that has just what one panel needs. */
#include "hw/sim/generate.h"

#include "hw/sim/control.h"

#define USUAL_PWM_HZ (200 * DECIMAL_ONE)

void generate_name(struct buffer *out, const char *prefix, const char *name)
{
    buffer_printf(out, "\"%s", prefix);
    for (const char *c = name; *c; c++)
        buffer_printf(out, *c == '"' || *c == '\\' ? "\\%c" : "%c", *c);
    buffer_printf(out, "\"");
}

static void write_key(struct buffer *out, const char *name)
{
    buffer_printf(out, "  ");
    generate_name(out, "", name);
    buffer_printf(out, ": ");
}

static void write_outputs(struct buffer *out, const struct profile *profile)
{
    int line = 2;

    buffer_printf(out, "gpio_chip: simulated\n"
                       "video_gate: {line: 0}\n");
    if (profile->rail_count > 0)
        buffer_printf(out, "rails:\n");
    for (size_t i = 0; i < profile->rail_count; i++) {
        const struct rail *rail = &profile->rails[i];

        write_key(out, rail->name);
        buffer_printf(out, "{line: %d, volts: %s, rise_ms: 1, fall_ms: 1", line++,
                      decimal_format(rail->volts).text);
        if (rail->constant_ma != DECIMAL_NONE)
            buffer_printf(out, ", constant_ma: %s", decimal_format(rail->constant_ma).text);
        buffer_printf(out, "}\n");
    }

    if (profile->strap_count > 0)
        buffer_printf(out, "straps:\n");
    for (size_t i = 0; i < profile->strap_count; i++) {
        write_key(out, profile->straps[i].name);
        buffer_printf(out, "{line: %d}\n", line++);
    }
}

/* The slowest that is allowed, since that makes the longest pulses. */
static decimal pwm_hz(const struct range *allowed)
{
    decimal slowest = allowed->low + (allowed->low_open ? DECIMAL_ONE : 0);

    if (allowed->low >= DECIMAL_ONE)
        return slowest;
    return range_contains(allowed, USUAL_PWM_HZ) ? USUAL_PWM_HZ : allowed->high / 2;
}

static void write_backlight(struct buffer *out, const struct backlight *backlight)
{
    buffer_printf(out, "backlight:\n  enable: {line: 1}\n");
    if (backlight->has_pwm)
        buffer_printf(out, "  pwm: {chip: 0, channel: 0, hz: %s}\n",
                      decimal_format(pwm_hz(&backlight->pwm_hz)).text);
    if (backlight->has_analog)
        buffer_printf(out, "  analog: {device: simulated, channel: 0, range_v: %s}\n",
                      range_format(&backlight->analog_v, "V").text);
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
    write_backlight(&out, &profile->backlight);
    buffer_printf(&out, "inputs: {alert: {line: ALERT}, fixture: {line: FIXTURE},"
                        " start: {line: START}, stop: {line: STOP}}\n"
                        "lamps: {pass: {line: PASS}, fail: {line: FAIL}}\n");
    generate_sensors(&out, profile);

    struct wiring *wiring = wiring_parse(SIMULATED_BENCH, buffer_text(&out), err);
    arena_free(&arena);
    return wiring;
}
