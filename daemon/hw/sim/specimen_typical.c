/* Works back from a profile's measurements to the unit that would give their typical values. */
#include "hw/sim/specimen.h"

#include <math.h>
#include <stdlib.h>

#include "hw/sim/picture.h"

/* How far inside a limit a value is kept: a typical one, and one that is only a guess. */
#define MARGIN_TYPICAL (3 * SPECIMEN_SPREAD)
#define MARGIN_GUESSED 0.2

/* For a datasheet that says nothing. */
#define GUESSED_MA 100
#define GUESSED_CD_M2 300
#define GUESSED_CONTRAST 500
#define GUESSED_FALLOFF 0.2

/* What the measurements ask of one of the specimen's values. NAN where they are silent. */
struct aim {
    double low;
    double typical;
    double high;
};

#define NO_AIM ((struct aim){NAN, NAN, NAN})

static double figure_value(decimal value)
{
    return value == DECIMAL_NONE ? NAN : decimal_to_double(value);
}

/* For a measurement that gives `gain` times the value. */
static struct aim aim_of(const struct measurement_spec *spec, double gain)
{
    return (struct aim){figure_value(spec->low) / gain, figure_value(spec->typical) / gain,
                        figure_value(spec->high) / gain};
}

/* fmin() and fmax() pass over a NAN, here and below. */
static void aim_narrow(struct aim *aim, struct aim other)
{
    aim->low = fmax(aim->low, other.low);
    aim->high = fmin(aim->high, other.high);
    if (isnan(aim->typical))
        aim->typical = other.typical;
}

static double aim_settle(struct aim aim, double guess)
{
    double margin = isnan(aim.typical) ? MARGIN_GUESSED : MARGIN_TYPICAL;
    double low = aim.low * (1 + margin), high = aim.high * (1 - margin);

    if (low > high)
        return (aim.low + aim.high) / 2;
    return fmin(fmax(isnan(aim.typical) ? guess : aim.typical, low), high);
}

static struct picture survey(const struct screen *screen, const struct pattern *pattern)
{
    struct canvas canvas = {.width = screen->columns, .height = screen->rows};

    canvas.pitch = sizeof(uint32_t) * canvas.width;
    canvas.pixels = allocate(canvas.height, canvas.pitch);
    pattern_draw(pattern, &canvas);

    struct picture picture = picture_survey(&canvas);
    free(canvas.pixels);
    return picture;
}

static double load_on(const struct profile *profile, const struct rail *rail,
                      const struct pattern *pattern)
{
    if (rail->feeds_backlight)
        return 1;

    struct picture picture = survey(&profile->screen, pattern);
    return picture_load(&picture);
}

static double typical_ma(const struct profile *profile, const struct rail *rail)
{
    struct aim aim = NO_AIM;

    if (rail->constant_ma != DECIMAL_NONE)
        return decimal_to_double(rail->constant_ma);
    for (size_t i = 0; i < profile->measurement_count; i++) {
        const struct measurement_spec *spec = &profile->measurements[i];
        if (spec_is(spec, "current") && spec->rail == rail)
            aim_narrow(&aim, aim_of(spec, load_on(profile, rail, spec->pattern)));
    }
    return aim_settle(aim, isnan(aim.high) ? GUESSED_MA : aim.high);
}

/* Scales all the currents alike, if together they would break a limit on power. */
static void mind_power(struct specimen *unit, const struct profile *profile,
                       const struct measurement_spec *spec)
{
    double watts = 0;

    for (size_t i = 0; i < profile->rail_count; i++) {
        const struct rail *rail = &profile->rails[i];
        watts += fabs(decimal_to_double(rail->volts)) * unit->rail_ma[i] / 1000 *
                 load_on(profile, rail, spec->pattern);
    }
    if (watts <= 0)
        return;

    struct aim scale = aim_of(spec, watts);
    scale.typical = 1;
    for (size_t i = 0; i < profile->rail_count; i++)
        unit->rail_ma[i] *= aim_settle(scale, 1);
}

static double typical_falloff(const struct profile *profile)
{
    struct aim aim = NO_AIM;

    for (size_t i = 0; i < profile->measurement_count; i++) {
        const struct measurement_spec *spec = &profile->measurements[i];
        struct aim ratio = aim_of(spec, 1);

        if (spec_is(spec, "uniformity"))
            ratio = (struct aim){100 / ratio.high, 100 / ratio.typical, 100 / ratio.low};
        else if (!spec_is(spec, "unevenness"))
            continue;
        aim_narrow(&aim, (struct aim){falloff_for(ratio.low, &profile->screen, spec->points),
                                      falloff_for(ratio.typical, &profile->screen, spec->points),
                                      falloff_for(ratio.high, &profile->screen, spec->points)});
    }
    return aim_settle(aim, GUESSED_FALLOFF);
}

static void set_light(struct specimen *unit, const struct profile *profile)
{
    struct aim white = NO_AIM, black = NO_AIM, contrast = NO_AIM;

    for (size_t i = 0; i < profile->measurement_count; i++) {
        const struct measurement_spec *spec = &profile->measurements[i];

        if (spec_is(spec, "contrast"))
            aim_narrow(&contrast, aim_of(spec, 1));
        if (!spec_is(spec, "luminance"))
            continue;

        double emission = survey(&profile->screen, spec->pattern).whole.emission;
        double share = falloff_mean(unit->falloff, &profile->screen, spec->points);
        if (emission > 0)
            aim_narrow(&white, aim_of(spec, share * emission));
        else
            aim_narrow(&black, aim_of(spec, share));
    }

    double cd_m2 = aim_settle(white, GUESSED_CD_M2);
    aim_narrow(&black,
               (struct aim){cd_m2 / contrast.high, cd_m2 / contrast.typical, cd_m2 / contrast.low});
    unit->white_cd_m2 = cd_m2;
    unit->black_cd_m2 = aim_settle(black, cd_m2 / GUESSED_CONTRAST);
}

struct specimen specimen_typical(const struct profile *profile)
{
    struct specimen unit = {.falloff = typical_falloff(profile)};

    set_light(&unit, profile);
    for (size_t i = 0; i < profile->rail_count; i++)
        unit.rail_ma[i] = typical_ma(profile, &profile->rails[i]);
    for (size_t i = 0; i < profile->measurement_count; i++)
        if (spec_is(&profile->measurements[i], "power"))
            mind_power(&unit, profile, &profile->measurements[i]);
    return unit;
}
