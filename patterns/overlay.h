/* What is drawn over a pattern while a person inspects it. */
#pragma once

#include "base/decimal.h"
#include "patterns/canvas.h"

#define STRIPE_NONE (-1)
#define SIZE_GAUGES_MAX 10

/* Counted from 0 at the top left. The stripes of a pixel are red, green and blue. */
struct crosshair {
    int x;
    int y;
    int stripe; /* STRIPE_NONE for the whole pixel */
};

/* Round spots of these diameters, or lines of these widths. */
struct size_gauges {
    bool are_lines;
    decimal sizes_mm[SIZE_GAUGES_MAX];
    size_t count;
    decimal pitch_x_mm;
    decimal pitch_y_mm;
};

struct planted_dot {
    int x;
    int y;
    int stripe;
    bool is_bright; /* it is stuck on, and not off */
};

struct overlay {
    bool has_dot;
    struct planted_dot dot;
    bool has_crosshair;
    struct crosshair crosshair;
    struct size_gauges gauges; /* beside the crosshair */
};

static inline uint32_t stripe_color(int stripe)
{
    return UINT32_C(0xff0000) >> 8 * stripe;
}

/* The dot and the crosshair's centre must lie on the canvas. The rest is cut off at its edges. */
void overlay_draw(const struct overlay *overlay, const struct canvas *canvas);
