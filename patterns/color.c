#include "patterns/color.h"

#include <ctype.h>

#include "base/names.h"

/* Bits 2, 1 and 0 of a name's index are its red, green and blue. */
static const char *const color_names[] = {
    "black", "blue", "green", "cyan", "red", "magenta", "yellow", "white", NULL,
};

static uint32_t color_mix(uint32_t red, uint32_t green, uint32_t blue)
{
    return red << 16 | green << 8 | blue;
}

static uint32_t level(struct node *node)
{
    return node_integer(node, 0, 255, 0);
}

static uint32_t color_from_list(struct node *list, uint32_t fallback)
{
    if (node_item_count(list) != 3) {
        node_problem(list, "expected three levels, [red, green, blue]");
        return fallback;
    }
    return color_mix(level(node_item(list, 0)), level(node_item(list, 1)),
                     level(node_item(list, 2)));
}

uint32_t color_load(struct node *node, uint32_t fallback)
{
    if (node_is_list(node))
        return color_from_list(node, fallback);

    const char *text = node_text(node, NULL);
    if (!text)
        return fallback;
    if (isdigit((unsigned char)text[0]))
        return level(node) * color_mix(1, 1, 1);

    int index;
    struct error err;
    if (!names_parse(color_names, text, &index, &err)) {
        node_problem(node, "%s; or give a grey level from 0 to 255, or [red, green, blue]",
                     err.message);
        return fallback;
    }
    return 255 * color_mix(index >> 2, index >> 1 & 1, index & 1);
}
