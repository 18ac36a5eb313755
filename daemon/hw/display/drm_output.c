#include "hw/display/drm_output.h"

#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <string.h>
#include <unistd.h>
#include <xf86drm.h>
#include <xf86drmMode.h>

#include "base/buffer.h"

/* The CRTC that drives the connector now, or else the first that can. 0 if there is none. */
static uint32_t choose_crtc(int fd, const drmModeRes *resources, const drmModeConnector *connector)
{
    drmModeEncoder *encoder = drmModeGetEncoder(fd, connector->encoder_id);
    uint32_t crtc = encoder ? encoder->crtc_id : 0;
    drmModeFreeEncoder(encoder);

    uint32_t possible = drmModeConnectorGetPossibleCrtcs(fd, connector);
    for (int i = 0; !crtc && i < resources->count_crtcs; i++)
        if (possible & 1U << i)
            crtc = resources->crtcs[i];
    return crtc;
}

/* Whether it is connected is not asked: a panel without power may well seem not to be. */
static bool find_connector(struct drm_output *output, const char *wanted, struct buffer *seen)
{
    drmModeRes *resources = drmModeGetResources(output->fd);

    for (int i = 0; resources && i < resources->count_connectors && !output->connector; i++) {
        drmModeConnector *connector =
            drmModeGetConnectorCurrent(output->fd, resources->connectors[i]);
        if (!connector)
            continue;

        const char *type = drmModeGetConnectorTypeName(connector->connector_type);
        const char *name = arena_printf(seen->arena, "%s-%u", type ? type : "Unknown",
                                        connector->connector_type_id);
        buffer_list(seen, name);
        if (strcmp(name, wanted) == 0) {
            output->connector = connector->connector_id;
            output->crtc = choose_crtc(output->fd, resources, connector);
        }
        drmModeFreeConnector(connector);
    }
    drmModeFreeResources(resources);
    return output->connector != 0;
}

static bool search_cards(char *const *paths, size_t count, const char *wanted,
                         struct drm_output *output, struct error *err)
{
    struct arena arena = {0};
    struct buffer seen = {.arena = &arena};
    bool all_opened = true;

    for (size_t i = 0; i < count && !output->connector; i++) {
        output->fd = open(paths[i], O_RDWR | O_CLOEXEC);
        if (output->fd < 0)
            all_opened = fail(err, ERROR_STATION, "%s: %s", paths[i], strerror(errno));
        else if (!find_connector(output, wanted, &seen))
            close(output->fd);
    }
    if (!output->connector && all_opened)
        error_set(err, ERROR_STATION, "there is no connector \"%s\"; found %s", wanted,
                  seen.length ? buffer_text(&seen) : "none at all");
    arena_free(&arena);
    return output->connector != 0;
}

static bool find_output(const struct display_address *address, struct drm_output *output,
                        struct error *err)
{
    if (address->card)
        return search_cards((char *[]){(char *)address->card}, 1, address->connector, output, err);

    glob_t cards;
    if (glob(DRM_DIR_NAME "/card*", 0, NULL, &cards) != 0)
        return fail(err, ERROR_STATION, "there is no graphics card in " DRM_DIR_NAME);

    bool found = search_cards(cards.gl_pathv, cards.gl_pathc, address->connector, output, err);
    globfree(&cards);
    return found;
}

/* What keeps a property from touching the pixels. False for one that does not matter. */
static bool neutral_value(const drmModePropertyRes *property, uint64_t *value)
{
    static const char *const colour_stages[] = {"DEGAMMA_LUT", "CTM", "GAMMA_LUT"};

    *value = 0;
    for (size_t i = 0; i < COUNT_OF(colour_stages); i++)
        if (strcmp(property->name, colour_stages[i]) == 0)
            return true;

    /* Left on automatic, HDMI squeezes television modes into the levels 16 to 235. */
    if (strcmp(property->name, "Broadcast RGB") != 0)
        return false;
    for (int i = 0; i < property->count_enums; i++) {
        *value = property->enums[i].value;
        if (strcmp(property->enums[i].name, "Full") == 0)
            return true;
    }
    return false;
}

static bool neutralize(int fd, uint32_t object, uint32_t type, struct error *err)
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

static bool take_over(const struct drm_output *output, struct error *err)
{
    uint64_t has_dumb_buffers = 0;

    if (!drmIsMaster(output->fd) && drmSetMaster(output->fd) != 0)
        return fail(err, ERROR_STATION,
                    "the card is busy: a desktop, a splash screen or another station has it");
    if (drmGetCap(output->fd, DRM_CAP_DUMB_BUFFER, &has_dumb_buffers) != 0 || !has_dumb_buffers)
        return fail(err, ERROR_STATION, "the card's driver has no dumb buffers");
    if (!output->crtc)
        return fail(err, ERROR_STATION, "no CRTC can drive the connector");

    /* The kernel's console may be sending video into a panel that has no power. */
    if (drmModeSetCrtc(output->fd, output->crtc, 0, 0, 0, NULL, 0, NULL) != 0)
        return fail(err, ERROR_STATION, "cannot stop the video: %s", strerror(errno));
    return neutralize(output->fd, output->connector, DRM_MODE_OBJECT_CONNECTOR, err) &&
           neutralize(output->fd, output->crtc, DRM_MODE_OBJECT_CRTC, err);
}

bool drm_output_open(const struct display_address *address, struct drm_output *output,
                     struct error *err)
{
    *output = (struct drm_output){.fd = -1};
    if (!find_output(address, output, err))
        return false;
    if (!take_over(output, err)) {
        close(output->fd);
        return false;
    }
    return true;
}
