/* A window in the middle of a grey field. Crosstalk shades the grey in its rows and columns. */
#include "patterns/collage.h"
#include "patterns/color.h"
#include "patterns/kind.h"

#define DEFAULT_PERCENT 50

struct crosstalk {
    int width_percent;
    int height_percent;
    uint32_t color;
    uint32_t background;
};

static const void *crosstalk_load(struct node *parameters, const struct pattern_context *context)
{
    struct crosstalk *window = ARENA_NEW(context->arena, struct crosstalk, 1);

    window->width_percent =
        node_integer(node_get(parameters, "width_percent"), 1, 100, DEFAULT_PERCENT);
    window->height_percent =
        node_integer(node_get(parameters, "height_percent"), 1, 100, DEFAULT_PERCENT);
    window->color = color_load(node_get(parameters, "color"), context->bits, COLOR_WHITE);
    window->background =
        color_load(node_get(parameters, "background"), context->bits, COLOR_GREY(127));
    return window;
}

static void crosstalk_draw(const void *settings, const struct canvas *canvas)
{
    const struct crosstalk *window = settings;
    struct collage collage = {.canvas = canvas, .background = window->background};
    int left = canvas->width * (100 - window->width_percent) / 200;
    int top = canvas->height * (100 - window->height_percent) / 200;

    collage_fill(&collage, (struct box){left, top, canvas->width - left, canvas->height - top},
                 window->color);
    collage_finish(&collage);
}

const struct pattern_kind crosstalk_pattern_kind = {.load = crosstalk_load, .draw = crosstalk_draw};
