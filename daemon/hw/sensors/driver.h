/* What a chip's driver is. It knows registers; waits, retries and calibration are the bench's. */
#pragma once

#include "hw/i2c/i2c.h"
#include "optics/figure.h"

#define SENSOR_CHANNELS_MAX 2

/* In the chip's own terms: V for a voltage, mV across the shunt for a current, lx for light. */
struct sample {
    double raw;
    bool saturated;
};

/* One reading in the making. It starts zeroed, and may take the chip more than one go. */
struct conversion {
    int setting;         /* the driver's own, kept from one go to the next */
    int64_t duration_ns; /* nominal; set by start() */
    struct sample samples[SENSOR_CHANNELS_MAX];
};

enum collected {
    COLLECTED_SAMPLES,
    COLLECTED_NOTHING_YET,
    COLLECTED_TOO_COARSE, /* the driver has changed `setting`, and wants another go */
    COLLECTED_ERROR,
};

enum sensor_site { SENSOR_ON_RAIL, SENSOR_ON_SCREEN };

struct address_range {
    int first;
    int last;
};

struct sensor_driver {
    const char *chip;
    struct address_range addresses;
    enum sensor_site site;
    enum quantity channels[SENSOR_CHANNELS_MAX];
    size_t channel_count;

    bool (*identify)(const struct i2c_device *device, struct error *err);
    /* Whatever the chip was doing, the result will be of the time after this call. */
    bool (*start)(const struct i2c_device *device, struct conversion *conversion,
                  struct error *err);
    enum collected (*collect)(const struct i2c_device *device, struct conversion *conversion,
                              struct error *err);
};

#define MUX_CLOSED (-1)

struct mux_driver {
    const char *chip;
    struct address_range addresses;
    int channel_count;

    /* Connects this channel alone, or none for MUX_CLOSED, and makes sure of it. */
    bool (*select)(const struct i2c_device *device, int channel, struct error *err);
};

/* Each chip's name, once. Its driver is NAME_driver, and the simulator's model NAME_model. */
#define SENSOR_CHIPS(CHIP) \
    CHIP(ina226) \
    CHIP(opt3001)

#define SENSOR_DRIVER_DECLARATION(name) extern const struct sensor_driver name##_driver;
SENSOR_CHIPS(SENSOR_DRIVER_DECLARATION)
extern const struct mux_driver tca9548a_driver;

/* Both end with NULL. */
extern const struct sensor_driver *const sensor_drivers[];
extern const struct mux_driver *const mux_drivers[];
