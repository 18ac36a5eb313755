#include <stdlib.h>

#include "base/arena.h"
#include "patterns/pattern.h"

/* Both odd, so that the samples fall on every phase of a fine chequer. */
#define STRIDE_X 7
#define STRIDE_Y 5

#define DARK_LEVEL 85 /* a third of full drive, which is under a tenth of the light */

static unsigned brightest_level(uint32_t pixel)
{
    unsigned red = pixel >> 16 & 0xff, green = pixel >> 8 & 0xff, blue = pixel & 0xff;
    unsigned level = red > green ? red : green;

    return level > blue ? level : blue;
}

bool pattern_is_dark(const struct pattern *pattern, int width, int height)
{
    size_t pitch = (size_t)width * sizeof(uint32_t);
    struct canvas canvas = {allocate(height, pitch), width, height, pitch};
    uint64_t sum = 0, count = 0;

    pattern_draw(pattern, &canvas);
    for (int y = 0; y < height; y += STRIDE_Y)
        for (int x = 0; x < width; x += STRIDE_X, count++)
            sum += brightest_level(canvas_row(&canvas, y)[x]);
    free(canvas.pixels);
    return sum < count * DARK_LEVEL;
}
