/*
 * The order of a survey's exposures. Those of one scene stand together, so that it settles once,
 * and a scene that a timed change ends in is reached by that change.
 */
#include <string.h>

#include "station/survey.h"

/* How well an exposure suits as the next one, best first. */
enum turn {
    TURN_SAME_SCENE,
    TURN_SAME_SCENE_BY_INSTRUMENT,
    TURN_NEUTRAL,
    TURN_BEFORE_CHANGE, /* it has the pattern that a change starts on */
    TURN_CHANGE_FROM_HERE,
    TURN_CHANGE,
    TURN_AFTER_CHANGE,
};

static bool is_timed_change(const struct exposure *exposure)
{
    return exposure->scene.from && !exposure->by_instrument;
}

static bool ends_in(const struct exposure *exposure, const struct scene *scene)
{
    struct scene end = exposure->scene;

    end.from = NULL;
    return scene_equals(&end, scene);
}

/* `last` may be NULL. `open` are those that have no place yet. */
static enum turn turn_of(const struct exposure *exposure, const struct exposure *last,
                         const struct exposure *open, size_t open_count)
{
    enum turn turn = TURN_NEUTRAL;

    if (last && last->move != exposure->move)
        last = NULL;
    if (is_timed_change(exposure))
        return last && last->scene.pattern == exposure->scene.from ? TURN_CHANGE_FROM_HERE
                                                                   : TURN_CHANGE;
    if (last && ends_in(last, &exposure->scene))
        return exposure->by_instrument ? TURN_SAME_SCENE_BY_INSTRUMENT : TURN_SAME_SCENE;

    for (const struct exposure *change = open; change < open + open_count; change++) {
        if (!is_timed_change(change) || change->move != exposure->move)
            continue;
        if (ends_in(change, &exposure->scene))
            return TURN_AFTER_CHANGE;
        if (change->scene.from == exposure->scene.pattern)
            turn = TURN_BEFORE_CHANGE;
    }
    return turn;
}

/* Of two that suit equally, the one that the profile needs first. */
static size_t find_best(const struct exposure *last, const struct exposure *open, size_t open_count)
{
    size_t best = 0;
    enum turn best_turn = turn_of(&open[0], last, open, open_count);

    for (size_t i = 1; i < open_count; i++) {
        if (open[i].move > open[best].move)
            continue;
        enum turn turn = turn_of(&open[i], last, open, open_count);
        if (open[i].move < open[best].move || turn < best_turn) {
            best = i;
            best_turn = turn;
        }
    }
    return best;
}

void survey_order(struct survey *survey)
{
    for (size_t placed = 0; placed < survey->exposure_count; placed++) {
        struct exposure *open = &survey->exposures[placed];
        struct exposure *last = placed ? open - 1 : NULL;
        size_t best = find_best(last, open, survey->exposure_count - placed);
        struct exposure next = open[best];

        memmove(open + 1, open, best * sizeof(*open));
        *open = next;
        if (last)
            last->leads_on = is_timed_change(last) && !next.by_instrument &&
                             next.move == last->move && ends_in(last, &next.scene);
    }
}
