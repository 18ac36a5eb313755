/* Where the replay of a long history may start, with the same result as from its beginning. */
#include "sampling/limit_number.h"
#include "sampling/replay.h"

bool switching_bookmark_fits(const struct switching_bookmark *bookmark,
                             const struct switching_event *events, size_t count)
{
    for (size_t i = 0; bookmark->from && i < count; i++)
        if (events[i].decision == DECISION_NONE && events[i].place > bookmark->through &&
            events[i].plan.aql != bookmark->aql)
            return false;
    return true;
}

/* Tightened reads its whole spell. Elsewhere no rule looks further than the limit numbers do. */
static size_t first_in_reach(const struct replay *replay, decimal aql)
{
    long units = 0;

    if (replay->now.severity == SEVERITY_TIGHTENED)
        return 0;
    for (size_t taken = 1; taken < replay->lot_count; taken++) {
        units += replay->lots[replay->lot_count - taken].inspected;
        if (taken >= REDUCE_AFTER_LOTS && limit_number(units, aql) != LIMIT_TOO_FEW_UNITS)
            return replay->lot_count - taken;
    }
    return 0;
}

bool switching_bookmark_move(struct arena *arena, const struct scheme *scheme,
                             struct switching_bookmark *bookmark,
                             const struct switching_event *events, size_t count)
{
    count = replay_from(arena, scheme, bookmark, events, count).markable;
    if (count == 0 || events[count - 1].place <= bookmark->through)
        return false;

    struct replay replay = replay_from(arena, scheme, bookmark, events, count);
    decimal aql = replay.lots[replay.lot_count - 1].plan.aql;
    size_t first = first_in_reach(&replay, aql);
    *bookmark = (struct switching_bookmark){
        .from = replay.lots[first].place,
        .through = events[count - 1].place,
        .aql = aql,
        .severity = replay.now.severity,
        .score = replay.scores[first],
        .reason = replay.now.reason,
    };
    return true;
}
