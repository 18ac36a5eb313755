/* Parameters that several kinds of pattern take. */
#pragma once

#include <stdint.h>

#include "base/document.h"

#define COLOR_BLACK 0x000000
#define COLOR_WHITE 0xffffff

/* A name, a grey level from 0 to 255, or [red, green, blue], as a canvas pixel. */
uint32_t parameter_color(struct node *node, uint32_t fallback);

/* A number from 1 to `extent`, the pixels or dots across the panel, which is 0 if unknown. */
int parameter_count(struct node *node, int extent, int fallback);
