#include "grading/mark.h"

#include "grading/tree.h"

bool mark_has_kind(const struct mark *mark, const struct kind_set *kinds)
{
    for (size_t i = 0; i < mark->count; i++)
        if (kind_set_has(kinds, mark->flaws[i]->kind))
            return true;
    return false;
}

void mark_describe(struct buffer *out, const struct mark *mark)
{
    const struct flaw *first = mark->flaws[0];

    if (mark->count > 1)
        buffer_printf(out, "group of %zu dots (%s mm) from ", mark->count,
                      decimal_format(fine_to_decimal(mark->extent.of[DIMENSION_SIZE])).text);
    finding_describe(out, first->finding);
    if (first->kind != first->finding->kind)
        buffer_printf(out, ", judged as %s", first->kind->name);
}

struct mark mark_from_flaws(const struct screen *screen, struct flaw **flaws, size_t count)
{
    const struct flaw *first = flaws[0];
    struct mark mark = {flaws, count, first->centre, box_at(first->centre),
                        .extent = first->extent};

    if (!flaw_is_placed_dot(first))
        return mark;
    mark.box = subpixel_box(screen, first->subpixel, first->row);
    for (size_t i = 1; i < count; i++) {
        struct box cell = subpixel_box(screen, flaws[i]->subpixel, flaws[i]->row);

        mark.box = box_union(&mark.box, &cell);
    }
    if (count > 1) {
        fine across = mark.box.right - mark.box.left;
        fine down = mark.box.bottom - mark.box.top;

        mark.centre = box_centre(mark.box);
        mark.extent = across > down ? extent_from_sides(across, down, FINE_NONE)
                                    : extent_from_sides(down, across, FINE_NONE);
    }
    return mark;
}

/* Each way of linking dots is a reach on some grid: of sub-pixels, of pixels, or of lengths. */
static struct reach link_reach(const struct grouping *grouping)
{
    switch (grouping->link) {
    case LINK_CORNER:
        return (struct reach){REACH_BOX, 1, 1};
    case LINK_SIDE:
        return (struct reach){REACH_DISC, .x = 1};
    case LINK_ROW:
        return (struct reach){REACH_BOX, 1, 0};
    case LINK_WINDOW:
        return (struct reach){REACH_BOX, grouping->window.columns - 1, grouping->window.rows - 1};
    case LINK_DISTANCE:
        return (struct reach){grouping->within.high_open ? REACH_OPEN_DISC : REACH_DISC,
                              .x = fine_from_decimal(grouping->within.high)};
    default:
        return (struct reach){REACH_BOX, 0, 0};
    }
}

static struct site link_site(const struct grouping *grouping, const struct flaw *dot, size_t id)
{
    struct vector at = {dot->subpixel, dot->row};

    if (grouping->link == LINK_PIXEL || grouping->link == LINK_WINDOW)
        at.x /= 3;
    else if (grouping->link == LINK_DISTANCE)
        at = dot->centre;
    return (struct site){box_at(at), .id = id};
}

/* Sets leaders[i] to the first flaw of i's group, for the dots among flaws[from] to [to - 1]. */
static void link_dots(struct arena *arena, const struct grouping *grouping, struct flaw **flaws,
                      size_t from, size_t to, size_t *leaders)
{
    if (to - from < 2)
        return;

    struct site *sites = ARENA_NEW(arena, struct site, to - from);
    size_t *queue = ARENA_NEW(arena, size_t, to - from);
    struct reach reach = link_reach(grouping);
    size_t count = 0;

    for (size_t i = from; i < to; i++)
        if (flaw_is_placed_dot(flaws[i]))
            sites[count++] = link_site(grouping, flaws[i], i);

    struct tree *tree = tree_build(arena, sites, count);

    for (size_t i = 0; i < count; i++) {
        size_t leader = sites[i].id;
        size_t queued = leaders[leader] == leader ? tree_take(tree, &sites[i], reach, queue) : 0;

        for (size_t next = 0; next < queued; next++) {
            size_t id = queue[next];
            struct site site = link_site(grouping, flaws[id], id);

            leaders[id] = leader;
            if (id != leader)
                queued += tree_take(tree, &site, reach, queue + queued);
        }
    }
}

static size_t *find_leaders(struct arena *arena, const struct grouping *grouping,
                            struct flaws flaws)
{
    size_t *leaders = ARENA_NEW(arena, size_t, flaws.count);
    size_t from = 0;

    for (size_t i = 0; i < flaws.count; i++)
        leaders[i] = i;
    for (size_t to = 1; to <= flaws.count; to++) {
        if (to == flaws.count ||
            (!grouping->mixed && flaws.items[to]->kind != flaws.items[from]->kind)) {
            link_dots(arena, grouping, flaws.items, from, to, leaders);
            from = to;
        }
    }
    return leaders;
}

static struct marks one_each(struct arena *arena, const struct screen *screen, struct flaws flaws)
{
    struct marks marks = {ARENA_NEW(arena, struct mark, flaws.count), flaws.count};

    for (size_t i = 0; i < flaws.count; i++)
        marks.items[i] = mark_from_flaws(screen, &flaws.items[i], 1);
    return marks;
}

struct marks marks_group(struct arena *arena, const struct screen *screen,
                         const struct grouping *grouping, struct flaws flaws)
{
    if (grouping->link == LINK_NONE || flaws.count == 1)
        return one_each(arena, screen, flaws);

    size_t *leaders = find_leaders(arena, grouping, flaws);
    struct flaw **members = ARENA_NEW(arena, struct flaw *, flaws.count);
    struct marks marks = {ARENA_NEW(arena, struct mark, flaws.count), 0};

    /* A counting sort by leader, which brings each group's members together. */
    size_t *ends = ARENA_NEW(arena, size_t, flaws.count + 1);

    for (size_t i = 0; i < flaws.count; i++)
        ends[leaders[i] + 1]++;
    for (size_t i = 0; i < flaws.count; i++)
        ends[i + 1] += ends[i];
    for (size_t i = 0; i < flaws.count; i++)
        members[ends[leaders[i]]++] = flaws.items[i];

    for (size_t i = 0, start = 0; i < flaws.count; start = ends[i++])
        if (leaders[i] == i)
            marks.items[marks.count++] = mark_from_flaws(screen, members + start, ends[i] - start);
    return marks;
}
