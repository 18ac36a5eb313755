/* One channel of a hwmon or IIO device, for a chip that a kernel driver runs. */
#pragma once

#include "base/arena.h"
#include "hw/sensors/driver.h"

enum subsystem { SUBSYSTEM_HWMON, SUBSYSTEM_IIO };

/* What a channel senses, as the start of its name says. */
struct channel_type {
    enum subsystem subsystem;
    const char *prefix;
    double unit;                        /* the kernel's, in V, mA, lx, degrees C or % */
    const struct sensor_driver *driver; /* it has a kind and a quantity, but talks to no chip */
};

struct kernel_channel {
    const char *devices; /* a glob for the subsystem's folders in sysfs */
    const char *nodes;   /* the folder of the character devices */
    const char *device;
    const char *name; /* "curr1", "in_voltage0" */
    const struct channel_type *type;

    int64_t wait_ns;   /* until a result is of the time after the wait began; negative: ask */
    double full_scale; /* in the sample's unit, as is `step`; 0 where they are not given */
    double step;
    double shunt_ohm;

    const char *trigger; /* for a capture; NULL leaves it as it is */
    long hz;             /* likewise 0 */
};

/* NULL for a channel that senses nothing that a station needs. */
const struct channel_type *channel_type_find(enum subsystem subsystem, const char *name);

/* A channel, found. Devices are numbered as they appear, so this is not kept for long. */
struct found_channel {
    const struct kernel_channel *wiring;
    struct arena *arena;
    const char *folder;
};

MUST_CHECK bool channel_find(struct found_channel *found, const struct kernel_channel *wiring,
                             struct arena *arena, struct error *err);

/* The name of the channel's own attribute, or else of one that it shares. NULL if it has none. */
const char *channel_attribute(const struct found_channel *found, const char *what);

/* `value` stays as it is if there is no such attribute. */
MUST_CHECK bool channel_number(const struct found_channel *found, const char *what, double *value,
                               struct error *err);

/* A sample is (count + offset) x scale. */
struct scaling {
    double offset;
    double scale;
};

MUST_CHECK bool channel_raw_scaling(const struct found_channel *found, struct scaling *scaling,
                                    struct error *err);
struct sample channel_sample(const struct kernel_channel *wiring, const struct scaling *scaling,
                             double count);

/* Checks that the channel is there, and says how long a new result takes to replace the old. */
MUST_CHECK bool channel_check(const struct kernel_channel *wiring, int64_t *wait_ns,
                              struct error *err);
MUST_CHECK bool channel_read(const struct kernel_channel *wiring, struct sample *sample,
                             struct error *err);
