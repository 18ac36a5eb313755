#include "hw/census.h"

#include <math.h>

struct census census_plan(const struct wiring *wiring, struct arena *arena)
{
    struct census census = {0};

    for (size_t i = 0; i < wiring->sensor_count; i++) {
        for (size_t j = 0; j < SENSOR_CHANNELS_MAX; j++) {
            const struct channel *channel = &wiring->sensors[i].channels[j];
            if (!channel->is_wired)
                continue;

            struct tap *tap = ARENA_NEW(arena, struct tap, 1);
            *tap = (struct tap){&wiring->sensors[i], j};
            *ARENA_PUSH(arena, census.readings, census.count) = (struct reading){
                .quantity =
                    quantity_is_traced(channel->quantity) ? QUANTITY_LUMINANCE : channel->quantity,
                .point = channel->point,
                .tap = tap,
            };
        }
    }
    return census;
}

bool census_take(struct census *census, struct bench *bench, const struct latch *stop,
                 struct error *err)
{
    if (!bench_read(bench, census->readings, census->count, stop, err))
        return false;
    for (size_t i = 0; i < census->count; i++) {
        const struct channel *channel = tap_channel(census->readings[i].tap);

        if (!channel->is_calibrated || quantity_is_traced(channel->quantity))
            census->readings[i].value = NAN;
    }
    return true;
}
