/* spacing: how far apart marks must lie. */
#include <math.h>

#include "grading/judging.h"
#include "grading/tree.h"

static const char *const from_names[] = {"centre", "edge", NULL};

struct spacing {
    struct reach too_near;
    bool from_edge;
    bool between; /* only a mark of one side's kinds and a mark of the other's are compared */
    struct kind_set sides[2];
};

static const char *side_text(struct profile *profile, const struct kind_set *side)
{
    struct buffer text = {.arena = &profile->arena};

    for (size_t i = 0; i < profile->kind_count; i++)
        if (side->has[i])
            buffer_printf(&text, "%s%s", text.length ? " or " : "", profile->kinds[i].name);
    return buffer_text(&text);
}

static void load(struct profile *profile, struct rule *rule, struct node *node)
{
    struct spacing *spacing = ARENA_NEW(&profile->arena, struct spacing, 1);
    struct node *options = node_is_mapping(node) ? node : NULL;
    struct node *apart = options ? node_need(options, "apart") : node;
    struct node *between = node_get(options, "between");
    struct range range = node_range(apart);

    if (range.high != DECIMAL_NONE || range.low <= 0 || range.low > RULE_REACH_MAX)
        node_problem(apart, "must be a least distance of up to %s mm, such as \"s > 5\"",
                     decimal_format(RULE_REACH_MAX).text);
    spacing->too_near.shape = range.low_open ? REACH_DISC : REACH_OPEN_DISC;
    spacing->too_near.x = fine_from_decimal(range.low);
    spacing->from_edge = node_choice(node_get(options, "from"), from_names, 0) == 1;
    spacing->between = node_item_count(between) == 2;
    if (spacing->between) {
        for (size_t i = 0; i < 2; i++)
            spacing->sides[i] =
                load_kind_set(profile, node_item(between, i), &rule->selection.kinds);
    } else {
        node_problem(between, "must name two kinds, tags or lists of them");
    }
    rule->limit = spacing;
    rule->demand = arena_printf(
        &profile->arena, "%s %s mm apart required, %s", range.low_open ? "more than" : "at least",
        decimal_format(range.low).text, spacing->from_edge ? "edge to edge" : "centre to centre");
    if (spacing->between)
        rule->demand = arena_printf(&profile->arena, "%s, from any %s to any %s", rule->demand,
                                    side_text(profile, &spacing->sides[0]),
                                    side_text(profile, &spacing->sides[1]));
}

/* A spot is a disc of its size. A line's direction is not recorded, so it may point anywhere. */
static fine diameter(const struct mark *mark)
{
    switch (mark->flaws[0]->kind->shape) {
    case SHAPE_DOT:
    case SHAPE_YES_NO:
        return 0;
    case SHAPE_ROUND:
        return mark->extent.of[DIMENSION_SIZE];
    default:
        return mark->extent.of[DIMENSION_LENGTH];
    }
}

static unsigned size_lacks(const struct spacing *spacing, const struct mark *mark)
{
    if (!spacing->from_edge || diameter(mark) != FINE_NONE)
        return 0;
    return mark->extent.of[DIMENSION_LENGTH] == FINE_NONE ? LACK_LENGTH : LACK_WIDTH;
}

static struct site site_of(const struct judging *judging, size_t id)
{
    const struct spacing *spacing = judging->rule->limit;
    const struct mark *mark = &judging->marks.items[id];

    if (!spacing->from_edge)
        return (struct site){box_at(mark->centre), 0, id};
    return (struct site){mark->box, size_lacks(spacing, mark) ? 0 : diameter(mark) / 2, id};
}

static bool is_on_side(const struct spacing *spacing, const struct mark *mark, int side)
{
    return !spacing->between || mark_has_kind(mark, &spacing->sides[side]);
}

struct side {
    size_t count;      /* of its marks */
    struct tree *tree; /* of those that have a place */
};

static struct side gather_side(struct judging *judging, int index)
{
    struct site *sites = ARENA_NEW(judging->scratch, struct site, judging->marks.count);
    struct side side = {0};
    size_t placed = 0;

    for (size_t i = 0; i < judging->marks.count; i++) {
        if (!is_on_side(judging->rule->limit, &judging->marks.items[i], index))
            continue;
        side.count++;
        if (!mark_place_lacks(&judging->marks.items[i]))
            sites[placed++] = site_of(judging, i);
    }
    side.tree = tree_build(judging->scratch, sites, placed);
    return side;
}

/* Whether there is any other mark that this one must keep away from. */
static bool has_counterpart(const struct spacing *spacing, const struct side sides[2],
                            const struct mark *mark)
{
    bool on[2] = {is_on_side(spacing, mark, 0), is_on_side(spacing, mark, 1)};

    return (on[0] && sides[1].count > on[1]) || (on[1] && sides[0].count > on[0]);
}

/* A mark that lies too near to the one given, or that one itself if none does. */
static size_t find_neighbour(const struct judging *judging, const struct side sides[2], size_t id)
{
    const struct spacing *spacing = judging->rule->limit;
    struct site site = site_of(judging, id);

    for (int side = 0; side < (spacing->between ? 2 : 1); side++) {
        size_t near[2]; /* one of which may be the mark itself */

        if (!is_on_side(spacing, &judging->marks.items[id], side))
            continue;
        for (size_t i = tree_near(sides[!side].tree, &site, spacing->too_near, near, 2); i-- > 0;)
            if (near[i] != id)
                return near[i];
    }
    return id;
}

/* Cut to a micrometre, so that a distance under the limit never shows as on it. */
static decimal shown_distance(struct site a, struct site b)
{
    struct vector gap = box_gap(&a.box, &b.box);
    fine distance = llround(hypot((double)gap.x, (double)gap.y)) - a.radius - b.radius;

    return distance > 0 ? distance / FINE_PER_DECIMAL / 1000 * 1000 : 0;
}

static void judge(struct judging *judging)
{
    const struct spacing *spacing = judging->rule->limit;
    const struct mark *marks = judging->marks.items;
    struct mark_list crowded = {0};
    struct mark_list unclear = {0};
    size_t pair[2] = {0}; /* the first two found, which the message leads with */
    struct side sides[2];

    if (judging->marks.count < 2)
        return;
    sides[0] = gather_side(judging, 0);
    sides[1] = spacing->between ? gather_side(judging, 1) : sides[0];
    for (size_t i = 0; i < judging->marks.count; i++) {
        unsigned lacks = mark_place_lacks(&marks[i]) | size_lacks(spacing, &marks[i]);
        size_t neighbour = mark_place_lacks(&marks[i]) ? i : find_neighbour(judging, sides, i);

        if (neighbour == i) {
            if (lacks && has_counterpart(spacing, sides, &marks[i]))
                mark_list_add(judging, &unclear, &marks[i], lacks);
        } else if (crowded.count == 0) {
            pair[0] = i;
            pair[1] = neighbour;
            mark_list_add(judging, &crowded, &marks[i], 0);
            mark_list_add(judging, &crowded, &marks[neighbour], 0);
        } else if (i != pair[1]) {
            mark_list_add(judging, &crowded, &marks[i], 0);
        }
    }
    if (crowded.count) {
        decimal distance = shown_distance(site_of(judging, pair[0]), site_of(judging, pair[1]));

        judging_violate(judging, &crowded, "%zu lie too close (%s%s mm), %s", crowded.count,
                        crowded.count > 2 ? "the first two " : "", decimal_format(distance).text,
                        judging->rule->demand);
    }
    judging_ask(judging, &unclear);
}

const struct limit_type limit_spacing = {"spacing", load, judge, .frees = false};
