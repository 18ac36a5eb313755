/* Test patterns, drawn pixel-exact at any size. */
#pragma once

#include <stdbool.h>

#include "patterns/canvas.h"

struct pattern {
    const char *name;
    const struct pattern_kind *kind;
    const void *settings; /* the kind's own */
};

/* Writes every pixel of the canvas, and nothing between its rows. */
void pattern_draw(const struct pattern *pattern, const struct canvas *canvas);

/* Whether it is so dark, on average, that a bright screen beside it would dazzle. */
bool pattern_is_dark(const struct pattern *pattern, int width, int height);
