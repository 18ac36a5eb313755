/* What the simulator needs to know of a frame, from a small share of its pixels. */
#pragma once

#include "patterns/canvas.h"

struct patch {
    uint32_t color;  /* the mean */
    double emission; /* its light, from 0 for black to 1 for white */
};

struct picture {
    struct patch whole;
    double swing; /* the mean step from a sub-pixel to the one below, from 0 to 1 */
    uint64_t fingerprint;
};

struct picture picture_survey(const struct canvas *canvas);

/* The few pixels around one, as a light sensor sees them. */
struct patch picture_patch(const struct canvas *canvas, int x, int y);

/* The logic current that it costs, where a coarse checkerboard costs 1. */
double picture_load(const struct picture *picture);

#define PICTURE_GAMMA 2.2
