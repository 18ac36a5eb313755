#include "hw/sim/world.h"

/* Conversions are logged when they are found to have ended, which is not quite in order. */
static void insert_by_time(struct probe_event *events, size_t count, struct probe_event event)
{
    for (; count > 0 && events[count - 1].at > event.at; count--)
        events[count] = events[count - 1];
    events[count] = event;
}

const struct probe_event *probe_events(struct simulator *simulator, struct arena *arena,
                                       size_t *count)
{
    pthread_mutex_lock(&simulator->lock);

    size_t logged = simulator->is_mounted ? simulator->event_count : 0;
    *count = logged < PROBE_EVENTS_MAX ? logged : PROBE_EVENTS_MAX;

    struct probe_event *events = ARENA_NEW(arena, struct probe_event, *count);
    for (size_t i = 0; i < *count; i++) {
        struct probe_event event = simulator->events[(logged - *count + i) % PROBE_EVENTS_MAX];

        event.name = arena_strdup(arena, event.name);
        insert_by_time(events, i, event);
    }
    pthread_mutex_unlock(&simulator->lock);
    return events;
}

uint64_t probe_fingerprint(const struct canvas *canvas)
{
    return picture_survey(canvas).fingerprint;
}

void probe_inject(struct simulator *simulator, enum probe_fault fault, long nth)
{
    pthread_mutex_lock(&simulator->lock);
    simulator->fault = fault;
    simulator->fault_at = simulator->calls + nth;
    pthread_mutex_unlock(&simulator->lock);
}

long probe_calls(struct simulator *simulator)
{
    pthread_mutex_lock(&simulator->lock);
    long calls = simulator->calls;
    pthread_mutex_unlock(&simulator->lock);
    return calls;
}

int probe_outputs_on(struct simulator *simulator)
{
    int count = 0;

    pthread_mutex_lock(&simulator->lock);
    for (size_t i = 0; i < POWER_STEPS_MAX; i++)
        count += simulator->referee.switches[i].pins_high > 0;
    pthread_mutex_unlock(&simulator->lock);
    return count;
}

long probe_breaches(struct simulator *simulator)
{
    return simulator->breaches;
}

void probe_short(struct simulator *simulator, const char *rail)
{
    sim_pins_short(simulator, rail, world_resume(simulator));
    world_leave(simulator);
}

void probe_cut_alert_wire(struct simulator *simulator)
{
    pthread_mutex_lock(&simulator->lock);
    simulator->pins.is_alert_wire_cut = true;
    pthread_mutex_unlock(&simulator->lock);
}
