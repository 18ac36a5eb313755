#include <sys/param.h>

#include "patterns/color.h"
#include "patterns/overlay_parts.h"

#define ARM_LENGTH_MIN 24
#define ARMS_PER_HEIGHT 12

void overlay_fill(const struct canvas *canvas, int left, int top, int width, int height,
                  uint32_t color)
{
    for (int y = MAX(top, 0); y < MIN(top + height, canvas->height); y++)
        for (int x = MAX(left, 0); x < MIN(left + width, canvas->width); x++)
            canvas_row(canvas, y)[x] = color;
}

/* Four arms that reach so many pixels to either side of their middle line. */
static void draw_arms(const struct crosshair *at, int reach, uint32_t color,
                      const struct canvas *canvas)
{
    int length = MAX(ARM_LENGTH_MIN, canvas->height / ARMS_PER_HEIGHT);
    int thickness = 2 * reach + 1;
    int far = CROSSHAIR_GAP + length - 1;

    overlay_fill(canvas, at->x - far, at->y - reach, length, thickness, color);
    overlay_fill(canvas, at->x + CROSSHAIR_GAP, at->y - reach, length, thickness, color);
    overlay_fill(canvas, at->x - reach, at->y - far, thickness, length, color);
    overlay_fill(canvas, at->x - reach, at->y + CROSSHAIR_GAP, thickness, length, color);
}

/*
 * White around black shows on any pattern. The middle line lights one stripe only, so the upright
 * arms are in line with the very sub-pixel, and have its colour.
 */
static void draw_crosshair(const struct crosshair *at, const struct canvas *canvas)
{
    draw_arms(at, 2, COLOR_WHITE, canvas);
    draw_arms(at, 1, COLOR_BLACK, canvas);
    draw_arms(at, 0, at->stripe == STRIPE_NONE ? COLOR_WHITE : stripe_color(at->stripe), canvas);
}

static void draw_dot(const struct planted_dot *dot, const struct canvas *canvas)
{
    uint32_t *pixel = &canvas_row(canvas, dot->y)[dot->x];
    uint32_t stripe = stripe_color(dot->stripe);

    *pixel = dot->is_bright ? *pixel | stripe : *pixel & ~stripe;
}

static bool is_dark(uint32_t color)
{
    return (color & 0x808080) == 0;
}

void overlay_draw(const struct overlay *overlay, const struct canvas *canvas)
{
    const struct crosshair *at = &overlay->crosshair;
    bool is_on_dark = overlay->has_crosshair && is_dark(canvas_row(canvas, at->y)[at->x]);

    /* The dot comes last: like a real one, it shows through whatever is drawn there. */
    if (overlay->has_crosshair) {
        draw_crosshair(at, canvas);
        size_gauges_draw(&overlay->gauges, at, is_on_dark, canvas);
    }
    if (overlay->has_dot)
        draw_dot(&overlay->dot, canvas);
}
