#include "hw/display/drm_output.h"

#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>
#include <xf86drm.h>
#include <xf86drmMode.h>

#include "base/buffer.h"
#include "hw/display/drm_neutral.h"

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

/* Notes its driver, and says whether it is the card that the address asks for. */
static bool is_wanted(struct drm_output *output, const char *path, const char *card)
{
    drmVersion *version = drmGetVersion(output->fd);

    snprintf(output->driver, sizeof(output->driver), "%s", version ? version->name : "unknown");
    drmFreeVersion(version);
    return !card || strchr(card, '/') || strcmp(card, output->driver) == 0 ||
           strcmp(card, strrchr(path, '/') + 1) == 0;
}

static bool search_cards(char *const *paths, size_t count, const struct display_address *address,
                         struct drm_output *output, struct error *err)
{
    struct arena arena = {0};
    struct buffer cards = {.arena = &arena};

    for (size_t i = 0; i < count && !output->connector; i++) {
        struct buffer seen = {.arena = &arena};

        buffer_printf(&cards, "%s%s", i ? "; " : "", paths[i]);
        output->fd = open(paths[i], O_RDWR | O_CLOEXEC);
        if (output->fd < 0) {
            buffer_printf(&cards, ": %s", strerror(errno));
            continue;
        }
        bool wanted = is_wanted(output, paths[i], address->card);
        if (!find_connector(output, wanted ? address->connector : "", &seen))
            close(output->fd);
        buffer_printf(&cards, " (%s) has %s", output->driver,
                      seen.length ? buffer_text(&seen) : "none");
    }
    if (!output->connector)
        error_set(err, ERROR_STATION, "there is no connector \"%s\" on %s: %s", address->connector,
                  address->card ? address->card : "any card", buffer_text(&cards));
    arena_free(&arena);
    return output->connector != 0;
}

static bool find_output(const struct display_address *address, struct drm_output *output,
                        struct error *err)
{
    if (address->card && strchr(address->card, '/'))
        return search_cards((char *[]){(char *)address->card}, 1, address, output, err);

    glob_t cards;
    if (glob(DRM_DIR_NAME "/card*", 0, NULL, &cards) != 0)
        return fail(err, ERROR_STATION, "there is no graphics card in " DRM_DIR_NAME);

    bool found = search_cards(cards.gl_pathv, cards.gl_pathc, address, output, err);
    globfree(&cards);
    return found;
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
    return drm_neutralize(output, err);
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
