/* A bench file as checked data. docs/benches.md describes the file. */
#pragma once

#include "hw/display/display.h"
#include "hw/gpio/gpio.h"
#include "hw/sensors/driver.h"
#include "profile/profile.h"

#define WIRING_FORMAT 1
#define WIRING_SIZE_MAX (256 << 10)

/* Each `place` below is "FILE:LINE", for errors that arise after loading. */

/* A GPIO line that switches something on the panel. */
struct output {
    const char *name; /* the rail's or the strap's, or "video" or "backlight" */
    const char *place;
    enum switch_kind kind;
    struct line_address line;
    int64_t rise_ns;
    int64_t fall_ns;
    decimal volts;       /* for a rail: what its supply is set to */
    decimal constant_ma; /* likewise; DECIMAL_NONE unless it is a current source */
};

struct mux_wiring {
    const char *name;
    const char *place;
    const struct mux_driver *driver;
    int bus;
    int address;
};

/* From a chip's raw sample to its quantity: value = (raw - offset) x scale. */
struct channel_scale {
    bool is_calibrated; /* if not, the channel gives no value */
    double offset;
    double scale;
};

struct sensor_wiring {
    const char *name;
    const char *place;
    const struct sensor_driver *driver;
    int bus;
    int address;
    const struct mux_wiring *mux; /* NULL if it sits on the bus itself */
    int mux_channel;

    const struct output *rail; /* for SENSOR_ON_RAIL */
    struct point point;        /* for SENSOR_ON_SCREEN */
    struct channel_scale scales[SENSOR_CHANNELS_MAX];
};

/* Does not change once loaded, so threads may share it. */
struct wiring {
    struct arena arena;
    const char *name; /* the file's */
    const char *text;

    const char *station;
    bool is_simulated;
    struct display_address display;
    const char *display_place;

    struct output *outputs; /* the rails, the straps, the video gate and the backlight enable */
    size_t output_count;
    struct mux_wiring *muxes;
    size_t mux_count;
    struct sensor_wiring *sensors;
    size_t sensor_count;
};

/* These touch no device. Release the result with wiring_free(). */
struct wiring *wiring_load(const char *path, struct error *err);
struct wiring *wiring_parse(const char *name, const char *text, struct error *err);
void wiring_free(struct wiring *wiring);

/* NULL if there is none. `name` matters for rails and straps only. */
const struct output *wiring_output(const struct wiring *wiring, enum switch_kind kind,
                                   const char *name);

/* Whether it can drive the panel without harm. The error has a line for each reason why not. */
MUST_CHECK bool wiring_suits(const struct wiring *wiring, const struct profile *profile,
                             struct error *err);
