/* Which findings a rule takes, and how it groups their dots. */
#include "profile/rule.h"

#define WINDOW_MAX 1000

static const char *const zone_choices[] = {"A", "B", "C", NULL};
static const char *const color_choices[] = {"red", "green", "blue", NULL};
static const char *const pixels_choices[] = {"any", "whole", "partial", NULL};
static const char *const touch_choices[] = {"corner", "side", "row", "pixel", "none", NULL};
static const char *const count_choices[] = {"groups", "dots", NULL};

/* An empty list would quietly switch its rule off. */
static struct node *not_empty(struct node *list)
{
    if (node_is_list(list) && node_item_count(list) == 0)
        node_problem(list, "the list is empty");
    return list;
}

static unsigned load_bits(struct node *list, const char *const *choices)
{
    unsigned bits = 0;

    for (size_t i = 0; i < node_item_count(list); i++)
        bits |= 1U << node_choice(node_item(list, i), choices, 0);
    return bits;
}

static struct area *load_area(struct arena *arena, struct node *node)
{
    if (!node)
        return NULL;

    struct area *area = ARENA_NEW(arena, struct area, 1);

    area->x = node_range(node_get(node, "x"));
    area->y = node_range(node_get(node, "y"));
    if (range_is_any(&area->x) && range_is_any(&area->y))
        node_problem(node, "needs a range for x, y or both");
    return area;
}

void load_selection(struct profile *profile, struct rule *rule, struct node *node)
{
    struct selection *selection = &rule->selection;

    selection->kinds = load_kind_set(profile, not_empty(node_need(node, "kinds")), NULL);
    selection->free_too = load_kind_set(profile, node_get(node, "free_too"), &selection->kinds);
    selection->zones = load_bits(not_empty(node_get(node, "zones")), zone_choices);
    selection->colors = load_bits(not_empty(node_get(node, "colors")), color_choices);
    selection->pixels = node_choice(node_get(node, "pixels"), pixels_choices, PIXELS_ANY);
    selection->inside = load_area(&profile->arena, node_get(node, "inside"));
    selection->outside = load_area(&profile->arena, node_get(node, "outside"));
}

struct window load_window(struct node *mapping)
{
    struct window window;

    window.columns = (int)node_integer(node_need(mapping, "columns"), 1, WINDOW_MAX, 1);
    window.rows = (int)node_integer(node_need(mapping, "rows"), 1, WINDOW_MAX, 1);
    return window;
}

static struct range load_within(struct node *node)
{
    struct range within = node_range(node);

    if (within.low != DECIMAL_NONE || within.high <= 0 || within.high > RULE_REACH_MAX)
        node_problem(node, "must be a greatest distance of up to %s mm, such as \"s <= 1\"",
                     decimal_format(RULE_REACH_MAX).text);
    return within;
}

void load_grouping(struct rule *rule, struct node *node)
{
    struct grouping *grouping = &rule->grouping;
    struct node *touch = node_get(node, "touch");
    struct node *window = node_get(node, "window");
    struct node *within = node_get(node, "within");

    if (!!touch + !!window + !!within > 1)
        node_problem(node, "takes only one of touch, window and within");
    grouping->link = node_choice(touch, touch_choices, LINK_CORNER);
    if (window) {
        grouping->link = LINK_WINDOW;
        grouping->window = load_window(window);
    }
    if (within) {
        grouping->link = LINK_DISTANCE;
        grouping->within = load_within(within);
    }
    grouping->mixed = node_bool(node_get(node, "mixed"), false);
    grouping->members = node_range(node_get(node, "members"));
    grouping->as_dots = node_choice(node_get(node, "count"), count_choices, 0) == 1;
}
