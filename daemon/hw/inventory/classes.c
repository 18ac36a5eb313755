/* The devices that sysfs describes in full. */
#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "hw/inventory/search.h"

/* Its address on a bus tells two chips of one kind apart. */
static const char *identify(const struct search *search, const char *path, const char *parent,
                            struct device *device)
{
    const char *name = search_read(search, path, "name");
    bool is_on_i2c = parent && strspn(parent, "0123456789") > 0 && strchr(parent, '-');

    device->detail = is_on_i2c ? arena_printf(search->arena, "%s at %s", name, parent) : name;
    return search_quote(search, is_on_i2c ? parent : name);
}

/* Adds a part for each attribute that matches, named without its last word. Reads none. */
static void add_channels(const struct search *search, const char *path, const char *pattern,
                         const char *owner, struct device *device)
{
    for (const char **file = search_paths(search, path, pattern); *file; file++) {
        const char *attribute = basename(*file);
        struct device *channel = device_add_part(search, device);

        channel->name =
            arena_strndup(search->arena, attribute, strrchr(attribute, '_') - attribute);
        channel->words = arena_printf(search->arena, "%s, channel: %s", owner, channel->name);
    }
}

void describe_hwmon(const struct search *search, const char *path, struct device *device)
{
    static const char *const sensed[] = {"in[0-9]*_input", "curr*_input", "temp*_input",
                                         "humidity*_input"};
    const char *name = identify(search, path, search_link(search, path, "device"), device);

    for (size_t i = 0; i < COUNT_OF(sensed); i++)
        add_channels(search, path, sensed[i], arena_printf(search->arena, "hwmon: %s", name),
                     device);
}

/* An IIO device's folder lies inside its parent's. */
static const char *iio_parent(const struct search *search, const char *path)
{
    char resolved[PATH_MAX];

    if (!realpath(arena_printf(search->arena, "%s/..", path), resolved))
        return NULL;
    return arena_strdup(search->arena, basename(resolved));
}

void describe_iio(const struct search *search, const char *path, struct device *device)
{
    const char *name = identify(search, path, iio_parent(search, path), device);
    const char *owner = arena_printf(search->arena, "iio: %s", name);

    add_channels(search, path, "in_*_input", owner, device);
    add_channels(search, path, "in_*_raw", owner, device);
    for (const char **file = search_paths(search, path, "out_voltage[0-9]*_raw"); *file; file++) {
        struct device *output = device_add_part(search, device);
        long number = strtol(basename(*file) + strlen("out_voltage"), NULL, 10);

        output->name = arena_printf(search->arena, "out_voltage%ld", number);
        output->words =
            arena_printf(search->arena, "analog: {device: %s, channel: %ld}", name, number);
        output->problem = search_access(search, *file);
    }
}

void describe_pwm_chip(const struct search *search, const char *path, struct device *device)
{
    device->detail = arena_printf(search->arena, "channels: %s", search_read(search, path, "npwm"));
    device->words = arena_printf(search->arena, "pwm: {chip: %s, channel: 0}",
                                 device->name + strlen("pwmchip"));
    device->problem = search_access(search, arena_printf(search->arena, "%s/export", path));
}

void describe_backlight(const struct search *search, const char *path, struct device *device)
{
    device->detail =
        arena_printf(search->arena, "at %s of %s", search_read(search, path, "brightness"),
                     search_read(search, path, "max_brightness"));
    device->words =
        arena_printf(search->arena, "pwm: {device: %s}", search_quote(search, device->name));
    device->problem = search_access(search, arena_printf(search->arena, "%s/brightness", path));
}
