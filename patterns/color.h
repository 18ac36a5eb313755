/* Colours, as a profile writes them. */
#pragma once

#include <stdint.h>

#include "base/document.h"

#define COLOR_BLACK 0x000000
#define COLOR_WHITE 0xffffff

/* A name, a grey level from 0 to 255, or [red, green, blue], as a canvas pixel. */
uint32_t color_load(struct node *node, uint32_t fallback);
