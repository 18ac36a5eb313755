/* The canvas divided into equal fields: lanes side by side, each a row of steps. */
#pragma once

#include "patterns/collage.h"
#include "patterns/parameters.h"

enum direction { DIRECTION_RIGHT, DIRECTION_LEFT, DIRECTION_DOWN, DIRECTION_UP };

struct layout {
    enum direction direction; /* in which the steps follow each other */
    int steps;
    int lanes; /* the first is at the top, or at the left */
};

/* The key `direction`. */
enum direction parameter_direction(struct parameters *parameters, enum direction fallback);

/* The canvas's pixels in that direction. */
int direction_extent(enum direction direction, const struct canvas *canvas);

struct box layout_field(struct layout layout, const struct canvas *canvas, int step, int lane);
