/* Which flaws a rule takes. Where that hangs on something missing, they are taken with a doubt. */
#include "grading/mark.h"

static bool has_bit(unsigned bits, int bit)
{
    return bits == 0 || (bits >> bit & 1);
}

static enum color flaw_color(const struct flaw *flaw)
{
    return flaw_is_placed_dot(flaw) ? (enum color)(COLOR_RED + flaw->subpixel % 3)
                                    : flaw->finding->color;
}

static bool may_be_of_kind(const struct flaw *flaw, const struct kind_set *kinds)
{
    for (size_t i = 0; flaw->kind_lacks && i < flaw->kind->reshape_count; i++)
        if (kind_set_has(kinds, flaw->kind->reshapes[i].kind))
            return true;
    return kind_set_has(kinds, flaw->kind);
}

static bool may_select(const struct selection *selection, const struct flaw *flaw)
{
    if (!may_be_of_kind(flaw, &selection->kinds) || !has_bit(selection->zones, flaw->finding->zone))
        return false;
    if (flaw_color(flaw) && !has_bit(selection->colors, (int)flaw_color(flaw) - COLOR_RED))
        return false;
    return selection->pixels == PIXELS_ANY ||
           flaw->in_whole_pixel == (selection->pixels == PIXELS_WHOLE);
}

struct flaws flaws_select(struct arena *arena, const struct selection *selection,
                          struct flaws flaws)
{
    struct flaws selected = {0};

    for (size_t i = 0; i < flaws.count; i++) {
        if (!may_select(selection, flaws.items[i]))
            continue;
        if (!selected.items)
            selected.items = ARENA_NEW(arena, struct flaw *, flaws.count - i);
        selected.items[selected.count++] = flaws.items[i];
    }
    return selected;
}

static bool area_holds(const struct area *area, struct vector at)
{
    return fine_in_range(at.x, &area->x) && fine_in_range(at.y, &area->y);
}

static bool take_by_place(const struct selection *selection, struct mark *mark)
{
    if (!selection->inside && !selection->outside)
        return true;
    mark->doubt |= mark_place_lacks(mark);
    return mark_place_lacks(mark) ||
           ((!selection->inside || area_holds(selection->inside, mark->centre)) &&
            (!selection->outside || !area_holds(selection->outside, mark->centre)));
}

/* A group is counted if any of its dots is. */
static bool take_by_standing(const struct selection *selection, struct mark *mark)
{
    unsigned lacks = 0;

    for (size_t i = 0; i < mark->count; i++) {
        const struct flaw *flaw = mark->flaws[i];

        if (flaw->standing == STANDING_NO_TABLE || flaw->standing == STANDING_COUNTED ||
            kind_set_has(&selection->free_too, flaw->kind))
            return true;
        lacks |= flaw->standing_lacks;
    }
    mark->doubt |= lacks;
    return lacks != 0;
}

static bool take(const struct rule *rule, struct mark *mark)
{
    const struct flaw *first = mark->flaws[0];

    mark->doubt = first->kind_lacks;
    if (rule->selection.colors && !flaw_color(first))
        mark->doubt |= LACK_COLOR;
    return range_contains(&rule->grouping.members, (decimal)mark->count * DECIMAL_ONE) &&
           take_by_place(&rule->selection, mark) &&
           (rule->type->frees || take_by_standing(&rule->selection, mark));
}

struct marks marks_select(struct arena *arena, const struct screen *screen, const struct rule *rule,
                          struct flaws selected)
{
    struct marks groups = marks_group(arena, screen, &rule->grouping, selected);
    struct marks taken = {groups.items, 0};

    if (rule->grouping.as_dots)
        taken.items = ARENA_NEW(arena, struct mark, selected.count);
    for (size_t i = 0; i < groups.count; i++) {
        struct mark group = groups.items[i];

        if (!take(rule, &group))
            continue;
        if (!rule->grouping.as_dots) {
            taken.items[taken.count++] = group;
            continue;
        }
        for (size_t j = 0; j < group.count; j++) {
            taken.items[taken.count] = mark_from_flaws(screen, &group.flaws[j], 1);
            taken.items[taken.count++].doubt = group.doubt;
        }
    }
    return taken;
}
