/* What the overlay's files share. */
#pragma once

#include "patterns/overlay.h"

/* Nothing is drawn nearer to the crosshair's centre than this many pixels. */
#define CROSSHAIR_GAP 6

void overlay_fill(const struct canvas *canvas, int left, int top, int width, int height,
                  uint32_t color);

/* On a dark pattern flaws are bright, and so are the gauges. */
void size_gauges_draw(const struct size_gauges *gauges, const struct crosshair *beside,
                      bool are_bright, const struct canvas *canvas);
