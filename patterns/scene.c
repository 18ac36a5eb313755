#include "patterns/scene.h"

#include <stdlib.h>
#include <sys/param.h>

#include "patterns/line.h"

struct patch {
    struct box box;
    uint32_t color;
};

void scene_fill(struct scene *scene, struct box box, uint32_t color)
{
    box = (struct box){MAX(box.left, 0), MAX(box.top, 0), MIN(box.right, scene->canvas->width),
                       MIN(box.bottom, scene->canvas->height)};
    if (box.left < box.right && box.top < box.bottom)
        *ARENA_PUSH(&scene->arena, scene->patches, scene->patch_count) = (struct patch){box, color};
}

void scene_outline(struct scene *scene, struct box box, uint32_t color)
{
    scene_fill(scene, (struct box){box.left, box.top, box.right, box.top + 1}, color);
    scene_fill(scene, (struct box){box.left, box.bottom - 1, box.right, box.bottom}, color);
    scene_fill(scene, (struct box){box.left, box.top, box.left + 1, box.bottom}, color);
    scene_fill(scene, (struct box){box.right - 1, box.top, box.right, box.bottom}, color);
}

/* Composes row y, and returns the next row at which a box begins or ends. */
static int compose_line(const struct scene *scene, int y, uint32_t *line)
{
    int next = scene->canvas->height;

    line_fill(line, 0, scene->canvas->width, scene->background);
    for (size_t i = 0; i < scene->patch_count; i++) {
        struct box box = scene->patches[i].box;

        if (box.top > y) {
            next = MIN(next, box.top);
        } else if (box.bottom > y) {
            next = MIN(next, box.bottom);
            line_fill(line, box.left, box.right, scene->patches[i].color);
        }
    }
    return next;
}

void scene_finish(struct scene *scene)
{
    uint32_t *line = line_new(scene->canvas);

    for (int top = 0, bottom; top < scene->canvas->height; top = bottom) {
        bottom = compose_line(scene, top, line);
        line_draw(line, scene->canvas, top, bottom);
    }
    free(line);
    arena_free(&scene->arena);
}
