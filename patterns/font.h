/* Capitals of 5 x 7 dots: the letters that the colours' names need. */
#pragma once

#include "patterns/collage.h"

/* The largest dot, in pixels, at which so many letters and a margin fit the box. May be 0. */
int font_fit(struct box box, int letters);

/* Writes a lower-case word in the middle of the box. */
void font_write(struct collage *collage, struct box box, const char *word, int dot, uint32_t color);
