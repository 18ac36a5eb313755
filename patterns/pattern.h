/* Test patterns, drawn pixel-exact at any size. */
#pragma once

#include <stdbool.h>

#include "patterns/canvas.h"

struct pattern {
    const char *name;
    const char *parameters; /* in words, defaults too: "kind: solid, color: 127" */
    const struct pattern_kind *kind;
    const void *settings; /* the kind's own */
};

/* Writes every pixel of the canvas, and nothing between its rows. */
void pattern_draw(const struct pattern *pattern, const struct canvas *canvas);

struct pattern_tone {
    bool is_dark;      /* so dark, on average, that a bright screen beside it would dazzle */
    const char *color; /* "r", "g" or "b" if it lights that colour alone; otherwise NULL */
};

struct pattern_tone pattern_tone(const struct pattern *pattern, int width, int height);
