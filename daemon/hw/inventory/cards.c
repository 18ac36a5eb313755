#include <fcntl.h>
#include <string.h>
#include <unistd.h>
#include <xf86drmMode.h>

#include "base/buffer.h"
#include "hw/inventory/search.h"

/* sysfs names a size once for each of its refresh rates. */
static const char *list_modes(const struct search *search, const char *connector)
{
    char *rest = arena_strdup(search->arena, search_read(search, connector, "modes"));
    struct buffer list = {.arena = search->arena};
    const char *last = "";

    for (const char *mode; (mode = strsep(&rest, "\n")); last = mode)
        if (strcmp(mode, last) != 0)
            buffer_list(&list, mode);
    return list.length ? list.data : "no modes";
}

/* The kernel looks at the connectors only for the card's master, which this is if nobody else is.
 */
static void detect_connectors(const char *node)
{
    int fd = open(node, O_RDWR | O_CLOEXEC);
    if (fd < 0)
        return;

    drmModeRes *resources = drmModeGetResources(fd);
    for (int i = 0; resources && i < resources->count_connectors; i++)
        drmModeFreeConnector(drmModeGetConnector(fd, resources->connectors[i]));
    drmModeFreeResources(resources);
    close(fd);
}

/* Without a console nobody has asked yet. Otherwise the card is left alone. */
static const char *read_status(const struct search *search, const char *connector, const char *node)
{
    if (strcmp(search_read(search, connector, "status"), "unknown") == 0)
        detect_connectors(node);
    return search_read(search, connector, "status");
}

void describe_card(const struct search *search, const char *path, struct device *device)
{
    const char *pattern = arena_printf(search->arena, "%s-*", device->name);
    const char *node = arena_printf(search->arena, "%s/dev/dri/%s", search->root, device->name);

    device->detail = search_link(search, path, "device/driver");
    device->problem = search_access(search, node);
    for (const char **folder = search_paths(search, path, pattern); *folder; folder++) {
        if (strstr(basename(*folder), "-Writeback-"))
            continue;

        const char *status = read_status(search, *folder, node);
        struct device *connector = device_add_part(search, device);
        connector->name = strchr(basename(*folder), '-') + 1;
        connector->detail =
            arena_printf(search->arena, "%s; %s", status, list_modes(search, *folder));
        connector->words = arena_printf(search->arena, "display: {connector: %s}", connector->name);
    }
}
