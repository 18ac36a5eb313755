#include "hw/display/drm_neutral.h"

#include <errno.h>
#include <string.h>
#include <xf86drm.h>
#include <xf86drmMode.h>

/* A property with a `choice` takes the first that the driver offers, and the others `value`. */
static const struct neutral {
    const char *property;
    const char *choice;
    uint64_t value;
} neutrals[] = {
    {"DEGAMMA_LUT", .value = 0},
    {"CTM", .value = 0},
    {"GAMMA_LUT", .value = 0},
    /* Left on automatic, HDMI squeezes television modes into the levels 16 to 235. */
    {"Broadcast RGB", .choice = "Full"},
    /* A desktop may have left the sink expecting a wide gamut, or HDR. */
    {"Colorspace", .choice = "Default"},
    {"HDR_OUTPUT_METADATA", .value = 0},
    {"scaling mode", .choice = "None"},
    {"scaling mode", .choice = "Center"},
    {"underscan", .choice = "off"},
    {"left margin", .value = 0},
    {"right margin", .value = 0},
    {"top margin", .value = 0},
    {"bottom margin", .value = 0},
    {"rotation", .value = DRM_MODE_ROTATE_0},
    {"alpha", .value = UINT16_MAX},
};

/* False for a property that does not matter. */
static bool neutral_value(const drmModePropertyRes *property, uint64_t *value)
{
    for (const struct neutral *row = neutrals; row < neutrals + COUNT_OF(neutrals); row++) {
        if (strcmp(property->name, row->property) != 0)
            continue;
        *value = row->value;
        if (!row->choice)
            return true;
        for (int i = 0; i < property->count_enums; i++) {
            *value = property->enums[i].value;
            if (strcmp(property->enums[i].name, row->choice) == 0)
                return true;
        }
    }
    return false;
}

static bool reset_properties(int fd, uint32_t object, uint32_t type, struct error *err)
{
    drmModeObjectProperties *properties = drmModeObjectGetProperties(fd, object, type);
    if (!properties)
        return fail(err, ERROR_STATION, "cannot read the card's properties: %s", strerror(errno));

    bool ok = true;
    for (uint32_t i = 0; ok && i < properties->count_props; i++) {
        drmModePropertyRes *property = drmModeGetProperty(fd, properties->props[i]);
        uint64_t value;

        if (property && neutral_value(property, &value) && properties->prop_values[i] != value &&
            drmModeObjectSetProperty(fd, object, type, property->prop_id, value) != 0)
            ok = fail(err, ERROR_STATION, "cannot set \"%s\": %s", property->name, strerror(errno));
        drmModeFreeProperty(property);
    }
    drmModeFreeObjectProperties(properties);
    return ok;
}

/* A cursor left behind would pass for a cluster of bright dots. Other screens' planes stay. */
static bool reset_plane(const struct drm_output *output, uint32_t id, struct error *err)
{
    drmModePlane *plane = drmModeGetPlane(output->fd, id);
    if (!plane)
        return fail(err, ERROR_STATION, "cannot read plane %u: %s", id, strerror(errno));

    uint32_t crtc = plane->crtc_id;
    drmModeFreePlane(plane);
    if (crtc && crtc != output->crtc)
        return true;
    if (crtc && drmModeSetPlane(output->fd, id, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0) != 0)
        return fail(err, ERROR_STATION, "cannot switch off plane %u: %s", id, strerror(errno));
    return reset_properties(output->fd, id, DRM_MODE_OBJECT_PLANE, err);
}

static bool reset_planes(const struct drm_output *output, struct error *err)
{
    /* Without this the list leaves out the cursor and the primary plane. */
    drmSetClientCap(output->fd, DRM_CLIENT_CAP_UNIVERSAL_PLANES, 1);

    drmModePlaneRes *planes = drmModeGetPlaneResources(output->fd);
    if (!planes)
        return fail(err, ERROR_STATION, "cannot list the card's planes: %s", strerror(errno));

    bool ok = true;
    for (uint32_t i = 0; ok && i < planes->count_planes; i++)
        ok = reset_plane(output, planes->planes[i], err);
    drmModeFreePlaneResources(planes);
    return ok;
}

bool drm_neutralize(const struct drm_output *output, struct error *err)
{
    return reset_properties(output->fd, output->connector, DRM_MODE_OBJECT_CONNECTOR, err) &&
           reset_properties(output->fd, output->crtc, DRM_MODE_OBJECT_CRTC, err) &&
           reset_planes(output, err);
}
