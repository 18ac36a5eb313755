/* A picture made of boxes, each covering those before it. Draws every distinct row only once. */
#pragma once

#include "base/arena.h"
#include "patterns/canvas.h"

/* `right` and `bottom` are the first column and row outside. */
struct box {
    int left;
    int top;
    int right;
    int bottom;
};

/* Start from `{.canvas = canvas, .background = color}`. */
struct scene {
    const struct canvas *canvas;
    uint32_t background;
    struct arena arena;
    struct patch *patches;
    size_t patch_count;
};

/* What lies off the canvas is left out. */
void scene_fill(struct scene *scene, struct box box, uint32_t color);

/* The box's outermost pixels. */
void scene_outline(struct scene *scene, struct box box, uint32_t color);

/* Writes the canvas and releases the scene. */
void scene_finish(struct scene *scene);
