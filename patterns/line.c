#include "patterns/line.h"

#include <string.h>
#include <sys/param.h>

#include "base/arena.h"

uint32_t *line_new(const struct canvas *canvas)
{
    return allocate(canvas->width, sizeof(uint32_t));
}

void line_fill(uint32_t *line, int start, int end, uint32_t color)
{
    for (int x = start; x < end; x++)
        line[x] = color;
}

void line_repeat(uint32_t *line, int period, int width)
{
    for (int done = period; done < width; done *= 2)
        memcpy(line + done, line, MIN(done, width - done) * sizeof(*line));
}

void line_draw(const uint32_t *line, const struct canvas *canvas, int top, int bottom)
{
    for (int y = top; y < bottom; y++)
        memcpy(canvas_row(canvas, y), line, canvas->width * sizeof(*line));
}
