/*
 * A canvas may be write-combined memory, which is fast only when written in order and never read.
 * So a kind composes each distinct row once, as a line in ordinary memory, and copies it out.
 */
#pragma once

#include "patterns/canvas.h"

/* As wide as the canvas, and not yet coloured. Release it with free(). */
uint32_t *line_new(const struct canvas *canvas);

/* Colours the pixels from `start` up to, but not including, `end`. */
void line_fill(uint32_t *line, int start, int end, uint32_t color);

/* Repeats the first `period` pixels until there are `width`. */
void line_repeat(uint32_t *line, int period, int width);

/* Copies the line to the rows from `top` up to, but not including, `bottom`. */
void line_draw(const uint32_t *line, const struct canvas *canvas, int top, int bottom);
