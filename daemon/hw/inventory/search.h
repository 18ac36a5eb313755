/* What the listers of each class of device share. */
#pragma once

#include "base/macros.h"
#include "hw/inventory/inventory.h"

struct search {
    struct arena *arena;
    const char *root;
};

/* The paths that match a glob, with numbers in order of size. Ends with NULL. */
const char **search_paths(const struct search *search, const char *folder, const char *pattern);

/* An attribute's text without its last newline; "" if it cannot be read. */
const char *search_read(const struct search *search, const char *folder, const char *name);

/* The name of what a link points to; NULL if there is no such link. */
const char *search_link(const struct search *search, const char *folder, const char *name);

/* Why the file cannot be written to, and the group to join; NULL if it can. */
const char *search_access(const struct search *search, const char *path);

/* Text as a YAML scalar. */
const char *search_quote(const struct search *search, const char *text);

static inline struct device *device_add_part(const struct search *search, struct device *device)
{
    return ARENA_PUSH(search->arena, device->parts, device->part_count);
}

/* Each describes the device at a path. */
typedef void describe_fn(const struct search *search, const char *path, struct device *device);
describe_fn describe_card, describe_gpio_chip, describe_i2c_bus;
describe_fn describe_hwmon, describe_iio, describe_pwm_chip, describe_backlight;
