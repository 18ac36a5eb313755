#include "profile/sections.h"

#define ANALOG_MAX_V 100

const char *const dimmer_names[] = {"", "pwm", "analog", NULL};

void load_backlight(struct profile *profile, struct node *root)
{
    struct node *node = node_get(root, "backlight");
    struct node *hz = node_get(node, "pwm_hz");
    struct node *pulse = node_get(node, "pwm_pulse_us");
    struct node *analog = node_get(node, "analog_v");
    struct backlight *backlight = &profile->backlight;

    backlight->has_pwm = hz != NULL;
    backlight->pwm_hz = node_range(hz);
    backlight->pwm_pulse_us = node_range(pulse);
    backlight->has_analog = analog != NULL;
    backlight->analog_v = node_range(analog);
    if (!hz)
        node_problem(pulse, "needs pwm_hz");
    if (backlight->analog_v.low == DECIMAL_NONE || backlight->analog_v.high == DECIMAL_NONE)
        node_problem(analog, "needs both ends, such as \"0.7 <= V <= 1.4\"");
    else if (backlight->analog_v.low < -ANALOG_MAX_V * DECIMAL_ONE ||
             backlight->analog_v.high > ANALOG_MAX_V * DECIMAL_ONE)
        node_problem(analog, "must lie within %d V of ground", ANALOG_MAX_V);
}

struct dimming load_dimming(const struct profile *profile, struct node *owner)
{
    struct node *pwm = node_get(owner, dimmer_names[DIMMER_PWM]);
    struct node *analog = node_get(owner, dimmer_names[DIMMER_ANALOG]);
    struct node *level = pwm ? pwm : analog;
    if (!level)
        return (struct dimming){DIMMER_NONE, 0};

    struct dimming dimming = {pwm ? DIMMER_PWM : DIMMER_ANALOG, node_positive(level, DECIMAL_ONE)};
    if (pwm && analog)
        node_problem(analog, "cannot go with pwm");
    if (dimming.percent > 100 * DECIMAL_ONE)
        node_problem(level, "is more than 100 %%");
    if (!(pwm ? profile->backlight.has_pwm : profile->backlight.has_analog))
        node_problem(level, "needs %s under \"backlight\"", pwm ? "pwm_hz" : "analog_v");
    return dimming;
}
