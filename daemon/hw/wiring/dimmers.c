#include "hw/wiring/sections.h"

#define NUMBER_MAX 65535
#define PWM_HZ_MAX 1000000

static void load_pwm(struct pwm_wiring *pwm, struct node *node)
{
    struct node *hz = node_need(node, "hz");

    pwm->place = node_place(node);
    pwm->backlight = node_text(node_get(node, "device"), NULL);
    if (!pwm->backlight) {
        pwm->chip = node_integer(node_need(node, "chip"), 0, NUMBER_MAX, 0);
        pwm->channel = node_integer(node_need(node, "channel"), 0, NUMBER_MAX, 0);
        pwm->active_low = node_bool(node_get(node, "active_low"), false);
    }
    pwm->hz = node_decimal(hz, DECIMAL_ONE);
    pwm->volts = node_positive(node_get(node, "volts"), DECIMAL_NONE);
    if (pwm->hz < DECIMAL_ONE || pwm->hz > PWM_HZ_MAX * DECIMAL_ONE)
        node_problem(hz, "must be from 1 to %d", PWM_HZ_MAX);
}

static void load_dac(struct dac_wiring *dac, struct node *node)
{
    struct node *range = node_need(node, "range_v");

    dac->place = node_place(node);
    dac->device = node_text(node_need(node, "device"), "");
    dac->channel = node_integer(node_need(node, "channel"), 0, NUMBER_MAX, 0);
    dac->range_v = node_range(range);
    dac->volts_scale = decimal_to_double(node_positive(node_get(node, "volts_scale"), DECIMAL_ONE));
    if (dac->range_v.low == DECIMAL_NONE || dac->range_v.high == DECIMAL_NONE)
        node_problem(range, "needs both ends, such as \"0.7 <= V <= 1.4\"");
}

void wiring_load_dimmers(struct wiring *wiring, struct node *backlight)
{
    struct node *pwm = node_get(backlight, "pwm");
    struct node *analog = node_get(backlight, "analog");
    struct node *one_pin = node_get(backlight, "one_pin");

    if (pwm) {
        wiring->pwm = ARENA_NEW(&wiring->arena, struct pwm_wiring, 1);
        load_pwm(wiring->pwm, pwm);
    }
    if (analog) {
        wiring->dac = ARENA_NEW(&wiring->arena, struct dac_wiring, 1);
        load_dac(wiring->dac, analog);
    }
    wiring->dimmers_share_pin = node_bool(one_pin, false);
    if (wiring->dimmers_share_pin && !(pwm && analog))
        node_problem(one_pin, "needs both pwm and analog");
}
