/* A plate of size gauges: one row for each, with its size in mm. */
#include <math.h>
#include <string.h>
#include <sys/param.h>

#include "patterns/color.h"
#include "patterns/overlay_parts.h"

#define GAMMA 2.2
#define SLICES 64 /* of a pixel, to find how much of it a spot covers */
#define LINE_LENGTH_MM 5
#define LABEL_DOT_MM 0.5

#define GLYPH_WIDTH 3
#define GLYPH_HEIGHT 5
#define ADVANCE (GLYPH_WIDTH + 1)

static const char alphabet[] = "0123456789.";
static const char *const glyphs[GLYPH_HEIGHT] = {
    "### .#. ### ### #.# ### ### ### ### ### ...", //
    "#.# ##. ..# ..# #.# #.. #.. ..# #.# #.# ...", //
    "#.# .#. ### ### ### ### ### ..# ### ### ...", //
    "#.# .#. #.. ..# ..# ..# #.# ..# #.# ..# ...", //
    "### ### ### ### ..# ### ### ..# ### ### .#.",
};

/* Lengths are in pixels. */
struct plate {
    const struct canvas *canvas;
    bool is_dark;
    double pitch_x_mm;
    double pitch_y_mm;
    int dot;    /* of the labels */
    int margin; /* around everything */
    int shape_width;
    int row_height;
    int width;
    int height;
};

/* A pixel that is partly covered gives the light that it would if the cover were real. */
static uint32_t ink(const struct plate *plate, double covered)
{
    double light = fmin(fmax(plate->is_dark ? covered : 1 - covered, 0), 1);

    return COLOR_GREY((uint32_t)lround(255 * pow(light, 1 / GAMMA)));
}

/* The share of the pixel at (x, y) inside an ellipse around the middle of the pixel at (0, 0). */
static double spot_cover(int x, int y, double radius_x, double radius_y)
{
    double left = fmax(x - 0.5, -radius_x);
    double step = (fmin(x + 0.5, radius_x) - left) / SLICES;
    double area = 0;

    for (int i = 0; step > 0 && i < SLICES; i++) {
        double across = (left + (i + 0.5) * step) / radius_x;
        double half = radius_y * sqrt(1 - across * across);

        area += step * fmax(fmin(y + 0.5, half) - fmax(y - 0.5, -half), 0);
    }
    return area;
}

static void draw_spot(const struct plate *plate, int left, int middle, double size_mm)
{
    double radius_x = size_mm / plate->pitch_x_mm / 2;
    double radius_y = size_mm / plate->pitch_y_mm / 2;
    int centre = left + plate->shape_width / 2;

    for (int y = -(int)lround(radius_y); y <= lround(radius_y); y++)
        for (int x = -(int)lround(radius_x); x <= lround(radius_x); x++)
            overlay_fill(plate->canvas, centre + x, middle + y, 1, 1,
                         ink(plate, spot_cover(x, y, radius_x, radius_y)));
}

static void draw_line(const struct plate *plate, int left, int middle, double size_mm)
{
    double rows = size_mm / plate->pitch_y_mm;
    int top = middle - (int)(rows / 2);

    for (int y = 0; y < (int)ceil(rows); y++)
        overlay_fill(plate->canvas, left, top + y, plate->shape_width, 1, ink(plate, rows - y));
}

static void draw_label(const struct plate *plate, int left, int middle, const char *label)
{
    int dot = plate->dot;
    int top = middle - GLYPH_HEIGHT * dot / 2;

    for (; *label; label++, left += ADVANCE * dot) {
        ptrdiff_t first = (strchr(alphabet, *label) - alphabet) * ADVANCE;

        for (int y = 0; y < GLYPH_HEIGHT; y++)
            for (int x = 0; x < GLYPH_WIDTH; x++)
                if (glyphs[y][first + x] == '#')
                    overlay_fill(plate->canvas, left + x * dot, top + y * dot, dot, dot,
                                 ink(plate, 1));
    }
}

static void lay_out(struct plate *plate, const struct size_gauges *gauges)
{
    double largest_mm = 0;
    int letters = 0;

    for (size_t i = 0; i < gauges->count; i++) {
        largest_mm = fmax(largest_mm, decimal_to_double(gauges->sizes_mm[i]));
        letters = MAX(letters, (int)strlen(decimal_format(gauges->sizes_mm[i]).text));
    }
    plate->dot = (int)ceil(LABEL_DOT_MM / plate->pitch_y_mm);
    plate->margin = 3 * plate->dot;
    plate->shape_width =
        (int)ceil((gauges->are_lines ? LINE_LENGTH_MM : largest_mm) / plate->pitch_x_mm);
    plate->row_height =
        MAX(GLYPH_HEIGHT * plate->dot, (int)ceil(largest_mm / plate->pitch_y_mm)) + plate->margin;
    plate->width = plate->shape_width + (letters * ADVANCE - 1) * plate->dot + 3 * plate->margin;
    plate->height = (int)gauges->count * plate->row_height + plate->margin;
}

/* The plate lies between two arms, on the side that has more room. */
static int plate_start(int centre, int size, int extent)
{
    return centre < extent / 2 ? centre + CROSSHAIR_GAP : centre - CROSSHAIR_GAP - size + 1;
}

void size_gauges_draw(const struct size_gauges *gauges, const struct crosshair *beside,
                      bool are_bright, const struct canvas *canvas)
{
    struct plate plate = {.canvas = canvas,
                          .is_dark = are_bright,
                          .pitch_x_mm = decimal_to_double(gauges->pitch_x_mm),
                          .pitch_y_mm = decimal_to_double(gauges->pitch_y_mm)};

    if (gauges->count == 0)
        return;
    lay_out(&plate, gauges);

    int left = plate_start(beside->x, plate.width, canvas->width);
    int top = plate_start(beside->y, plate.height, canvas->height);
    overlay_fill(canvas, left, top, plate.width, plate.height, ink(&plate, 1));
    overlay_fill(canvas, left + 1, top + 1, plate.width - 2, plate.height - 2, ink(&plate, 0));
    for (size_t i = 0; i < gauges->count; i++) {
        int middle = top + (int)i * plate.row_height + (plate.row_height + plate.margin) / 2;

        (gauges->are_lines ? draw_line : draw_spot)(&plate, left + plate.margin, middle,
                                                    decimal_to_double(gauges->sizes_mm[i]));
        draw_label(&plate, left + plate.shape_width + 2 * plate.margin, middle,
                   decimal_format(gauges->sizes_mm[i]).text);
    }
}
