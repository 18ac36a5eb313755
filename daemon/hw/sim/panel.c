/* The light and the currents of the unit on the bench, from the state of its pins. */
#include "hw/sim/world.h"

/* Of their running current: logic that gets no video, and a backlight driver that is disabled. */
#define IDLE_LOAD 0.6
#define STANDBY_LOAD 0.005

const struct sim_frame *panel_frame(const struct simulator *simulator)
{
    bool shows =
        simulator->is_mounted && simulator->has_video && referee_logic_is_on(&simulator->referee);

    return shows ? simulator->scanned : NULL;
}

bool panel_is_lit(const struct simulator *simulator)
{
    return simulator->is_mounted && referee_backlight_is_on(&simulator->referee);
}

/* NULL unless the sensor's rail is one of the unit's, and is on. */
static const struct rail *live_rail(const struct simulator *simulator,
                                    const struct sensor_wiring *sensor)
{
    const struct rail *rail =
        simulator->is_mounted ? profile_rail(simulator->profile, sensor->rail->name) : NULL;

    return rail && referee_rail_is_on(&simulator->referee, rail) ? rail : NULL;
}

static double current_ma(const struct simulator *simulator, const struct rail *rail)
{
    const struct sim_frame *frame = panel_frame(simulator);
    double ma = simulator->unit.rail_ma[rail - simulator->profile->rails];

    if (rail->feeds_backlight)
        return ma * (panel_is_lit(simulator) ? 1 : STANDBY_LOAD);
    return ma * (frame ? picture_load(&frame->picture) : IDLE_LOAD);
}

static double luminance(const struct simulator *simulator, struct point point, double emission)
{
    const struct specimen *unit = &simulator->unit;

    if (!panel_is_lit(simulator))
        return 0;
    return (unit->black_cd_m2 + (unit->white_cd_m2 - unit->black_cd_m2) * emission) *
           falloff_at(unit->falloff, &simulator->profile->screen, point);
}

static struct patch patch_facing(const struct simulator *simulator,
                                 const struct sensor_wiring *sensor)
{
    const struct sim_frame *frame = panel_frame(simulator);

    if (!frame)
        return (struct patch){0};
    if (sensor->rail)
        return frame->picture.whole;

    const struct screen *screen = &simulator->profile->screen;
    decimal x = sensor->point.x_mm / screen->pitch_x_mm,
            y = sensor->point.y_mm / screen->pitch_y_mm;
    return x <= screen->columns && y <= screen->rows ? picture_patch(&frame->frame.canvas, x, y)
                                                     : (struct patch){0};
}

static double true_value(const struct simulator *simulator, const struct sensor_wiring *sensor,
                         enum quantity quantity, double emission)
{
    if (quantity == QUANTITY_LUMINANCE)
        return luminance(simulator, sensor->point, emission);

    const struct rail *rail = live_rail(simulator, sensor);
    if (!rail)
        return 0;
    return quantity == QUANTITY_VOLTAGE ? decimal_to_double(sensor->rail->volts)
                                        : current_ma(simulator, rail);
}

/* The bench file is taken at its word: the shunts and the optics are just as it says. */
uint32_t panel_feed(const struct simulator *simulator, struct chip *chip)
{
    const struct sensor_wiring *sensor = chip->wiring;
    struct patch patch = patch_facing(simulator, sensor);

    for (size_t i = 0; i < sensor->driver->channel_count; i++) {
        double value = true_value(simulator, sensor, sensor->driver->channels[i], patch.emission);
        chip->inputs[i] = value / sensor->scales[i].scale + sensor->scales[i].offset;
    }
    return patch.color;
}
