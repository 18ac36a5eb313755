#include "hw/sim/specimen.h"

#include <math.h>
#include <string.h>

#include "hw/sim/hash.h"

bool spec_is(const struct measurement_spec *spec, const char *figure)
{
    return strcmp(spec->figure->name, figure) == 0;
}

/* From 0 at the centre to 1 in the corners. */
static double remoteness(const struct screen *screen, struct point point)
{
    double x = 2.0 * point.x_mm / (screen->columns * screen->pitch_x_mm) - 1;
    double y = 2.0 * point.y_mm / (screen->rows * screen->pitch_y_mm) - 1;

    return (x * x + y * y) / 2;
}

double falloff_at(double falloff, const struct screen *screen, struct point point)
{
    return exp(-falloff * remoteness(screen, point));
}

double falloff_mean(double falloff, const struct screen *screen, const struct point_set *points)
{
    double sum = 0;

    for (size_t i = 0; i < points->count; i++)
        sum += falloff_at(falloff, screen, points->points[i]);
    return sum / points->count;
}

double falloff_for(double ratio, const struct screen *screen, const struct point_set *points)
{
    double nearest = 1, farthest = 0;

    for (size_t i = 0; i < points->count; i++) {
        nearest = fmin(nearest, remoteness(screen, points->points[i]));
        farthest = fmax(farthest, remoteness(screen, points->points[i]));
    }
    return farthest - nearest > 0.01 ? log(ratio) / (farthest - nearest) : NAN;
}

/* The points of the profile's first measurement of this figure, or NULL. */
static const struct point_set *points_of(const struct profile *profile, const char *figure)
{
    for (size_t i = 0; i < profile->measurement_count; i++)
        if (spec_is(&profile->measurements[i], figure))
            return profile->measurements[i].points;
    return NULL;
}

static void vary(double *value, uint64_t *hash)
{
    *hash = hash_finish(hash_add(*hash, 0));
    *value *= 1 + SPECIMEN_SPREAD * (2.0 * (*hash >> 32) / UINT32_MAX - 1);
}

/* `share` is how much of the value the file's figure describes. */
static void plant(double *value, decimal planted, double share)
{
    if (planted != DECIMAL_NONE)
        *value = decimal_to_double(planted) / share;
}

static void plant_light(struct specimen *unit, const struct profile *profile, const decimal *traits)
{
    const struct point_set *points = points_of(profile, "luminance");
    const struct point_set *spread = points_of(profile, "uniformity");
    double contrast = unit->white_cd_m2 / unit->black_cd_m2;

    if (traits[TRAIT_UNIFORMITY] != DECIMAL_NONE) {
        double ratio = 100 / decimal_to_double(traits[TRAIT_UNIFORMITY]);
        double falloff = spread ? falloff_for(ratio, &profile->screen, spread) : NAN;
        double was = points ? falloff_mean(unit->falloff, &profile->screen, points) : 1;

        /* An uneven unit is not also a dim one, unless the file says so. */
        unit->falloff = isnan(falloff) ? log(ratio) : falloff;
        if (points)
            unit->white_cd_m2 *= was / falloff_mean(unit->falloff, &profile->screen, points);
    }

    double share = points ? falloff_mean(unit->falloff, &profile->screen, points) : 1;
    plant(&unit->white_cd_m2, traits[TRAIT_WHITE_CD_M2], share);
    unit->black_cd_m2 = unit->white_cd_m2 / contrast;
    plant(&unit->black_cd_m2, traits[TRAIT_BLACK_CD_M2], share);
}

static void plant_current(struct specimen *unit, const struct profile *profile,
                          bool feeds_backlight, decimal ma)
{
    for (size_t i = 0; i < profile->rail_count; i++) {
        if (profile->rails[i].feeds_backlight == feeds_backlight) {
            plant(&unit->rail_ma[i], ma, 1);
            return;
        }
    }
}

struct specimen specimen_of(const struct profile *profile, const struct specimen *typical,
                            const char *serial, const struct unit_entry *entry)
{
    struct specimen unit = *typical;
    uint64_t hash = HASH_START;

    for (const char *c = serial; *c; c++)
        hash = hash_add(hash, (unsigned char)*c);
    vary(&unit.white_cd_m2, &hash);
    vary(&unit.black_cd_m2, &hash);
    vary(&unit.falloff, &hash);
    for (size_t i = 0; i < profile->rail_count; i++)
        if (profile->rails[i].constant_ma == DECIMAL_NONE)
            vary(&unit.rail_ma[i], &hash);

    if (entry) {
        plant_light(&unit, profile, entry->traits);
        plant_current(&unit, profile, true, entry->traits[TRAIT_BACKLIGHT_MA]);
        plant_current(&unit, profile, false, entry->traits[TRAIT_LOGIC_MA]);
        unit.blemishes = entry->blemishes;
        unit.blemish_count = entry->blemish_count;
    }
    return unit;
}
