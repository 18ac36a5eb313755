/* What this computer has that a bench could use. It keeps no device, and asks no I2C chip. */
#pragma once

#include <stdbool.h>

#include "base/arena.h"

struct device {
    const char *name;
    const char *detail;   /* may be NULL, like the next two */
    const char *words;    /* what a bench file calls it */
    const char *problem;  /* why it cannot be used, and what to do */
    struct device *parts; /* connectors, lines, addresses or channels */
    size_t part_count;
};

struct device_class {
    const char *key;
    const char *title;
    const char *if_absent;
    struct device *devices;
    size_t device_count;
};

struct inventory {
    struct device_class *classes;
    size_t class_count;
};

/* `root` goes in front of /dev and /sys: "" for this computer's own. */
struct inventory inventory_take(struct arena *arena, const char *root);
