/* Whether a bench can drive a panel without harm, judged from the two files alone. */
#include "hw/wiring.h"

#include "base/buffer.h"

PRINTF_LIKE(3, 4)
static void object(struct buffer *reasons, const char *place, const char *format, ...)
{
    va_list args;

    buffer_printf(reasons, "%s%s: ", reasons->length ? "\n" : "", place);
    va_start(args, format);
    buffer_vprintf(reasons, format, args);
    va_end(args);
}

static void check_volts(const struct output *supply, const struct rail *rail, const char *panel,
                        struct buffer *reasons)
{
    bool harms = !range_contains(&rail->absolute_v, supply->volts);
    const struct range *range = harms ? &rail->absolute_v : &rail->operating_v;

    if (!range_contains(range, supply->volts))
        object(reasons, supply->place, "rail \"%s\" is set to %s V, outside the %s of %s (%s)",
               rail->name, decimal_format(supply->volts).text,
               harms ? "absolute maximum rating" : "operating range", panel,
               range_format(range, "V").text);
    else if (range_is_any(&rail->operating_v) && supply->volts != rail->volts)
        object(reasons, supply->place,
               "rail \"%s\" is set to %s V, but %s is specified at %s V only", rail->name,
               decimal_format(supply->volts).text, panel, decimal_format(rail->volts).text);
}

static void check_supply(const struct output *supply, const struct rail *rail, const char *panel,
                         struct buffer *reasons)
{
    if (supply->constant_ma == rail->constant_ma)
        check_volts(supply, rail, panel, reasons);
    else if (rail->constant_ma == DECIMAL_NONE)
        object(reasons, supply->place, "rail \"%s\" is a current source, but %s needs a voltage",
               rail->name, panel);
    else
        object(reasons, supply->place, "rail \"%s\" must be a current source of %s mA for %s",
               rail->name, decimal_format(rail->constant_ma).text, panel);
}

static void check_outputs(const struct wiring *wiring, const struct profile *profile,
                          struct buffer *reasons)
{
    for (size_t i = 0; i < profile->rail_count; i++) {
        const struct rail *rail = &profile->rails[i];
        const struct output *supply = wiring_output(wiring, SWITCH_RAIL, rail->name);

        if (supply)
            check_supply(supply, rail, profile->panel, reasons);
        else
            object(reasons, wiring->name, "there is no rail \"%s\", which %s needs", rail->name,
                   profile->panel);
    }
    for (size_t i = 0; i < profile->strap_count; i++)
        if (!wiring_output(wiring, SWITCH_STRAPS, profile->straps[i].name))
            object(reasons, wiring->name, "there is no strap \"%s\", which %s needs",
                   profile->straps[i].name, profile->panel);

    for (size_t i = 0; i < profile->power.step_count; i++)
        if (profile->power.up[i].kind == SWITCH_BACKLIGHT &&
            !wiring_output(wiring, SWITCH_BACKLIGHT, NULL))
            object(reasons, wiring->name, "there is no backlight enable, which %s needs",
                   profile->panel);
}

bool wiring_suits(const struct wiring *wiring, const struct profile *profile, struct error *err)
{
    struct arena arena = {0};
    struct buffer reasons = {.arena = &arena};

    check_outputs(wiring, profile, &reasons);

    bool suits = reasons.length == 0;
    if (!suits)
        error_set(err, ERROR_INPUT, "%s", buffer_text(&reasons));
    arena_free(&arena);
    return suits;
}
