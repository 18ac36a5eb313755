#include "hw/sim/world.h"

#include <stdlib.h>

struct simulator *simulator_create(struct clock *clock, const char *units_path, struct error *err)
{
    struct simulator *simulator = allocate(1, sizeof(*simulator));

    simulator->backend = (struct backend){sim_claim_line, sim_open_bus, sim_open_display};
    simulator->clock = clock;
    pthread_mutex_init(&simulator->view_lock, NULL);
    pthread_mutex_init(&simulator->lock, NULL);
    if (!units_path || units_file_read(&simulator->units, units_path, err))
        return simulator;

    simulator_destroy(simulator);
    return NULL;
}

void simulator_destroy(struct simulator *simulator)
{
    if (!simulator)
        return;
    pthread_mutex_destroy(&simulator->lock);
    pthread_mutex_destroy(&simulator->view_lock);
    arena_free(&simulator->units.arena);
    free(simulator->chips);
    free(simulator->muxes);
    free(simulator);
}

struct backend *simulator_wire(struct simulator *simulator, const struct wiring *wiring)
{
    pthread_mutex_lock(&simulator->lock);
    free(simulator->chips);
    free(simulator->muxes);
    simulator->wiring = wiring;
    simulator->chips = allocate(wiring->sensor_count, sizeof(*simulator->chips));
    simulator->muxes = allocate(wiring->mux_count, sizeof(*simulator->muxes));
    simulator->is_gate_open = !wiring_output(wiring, SWITCH_VIDEO, NULL);
    simulator->has_video = false;

    for (size_t i = 0; i < wiring->sensor_count; i++) {
        chip_init(&simulator->chips[i], &wiring->sensors[i]);
        world_start_chip(simulator, &simulator->chips[i], clock_now(simulator->clock));
    }

    /* As a program that crashed might have left them. */
    for (size_t i = 0; i < wiring->mux_count; i++)
        simulator->muxes[i].control = 0x01;
    pthread_mutex_unlock(&simulator->lock);
    return &simulator->backend;
}

void simulator_fit(struct simulator *simulator, const struct profile *profile)
{
    struct specimen typical = profile ? specimen_typical(profile) : (struct specimen){0};

    pthread_mutex_lock(&simulator->view_lock);
    pthread_mutex_lock(&simulator->lock);
    simulator->profile = profile;
    simulator->referee = (struct referee){.profile = profile};
    simulator->typical = typical;
    simulator->is_mounted = false;
    pthread_mutex_unlock(&simulator->lock);
    pthread_mutex_unlock(&simulator->view_lock);
}

bool simulator_mount(struct simulator *simulator, const char *serial, struct error *err)
{
    const struct profile *profile = simulator->profile;
    const struct unit_entry *entry = units_file_find(&simulator->units, serial);
    struct specimen unit = specimen_of(profile, &simulator->typical, serial, entry);

    for (size_t i = 0; i < unit.blemish_count; i++)
        if (!blemish_fits(&unit.blemishes[i], &profile->screen, err))
            return false;

    pthread_mutex_lock(&simulator->lock);
    world_before_change(simulator, clock_now(simulator->clock));
    simulator->unit = unit;
    simulator->is_mounted = true;
    simulator->event_count = 0;
    world_after_change(simulator);
    pthread_mutex_unlock(&simulator->lock);
    return true;
}

const struct listed_unit *simulator_units(const struct simulator *simulator, size_t *count)
{
    *count = simulator->units.count;
    return simulator->units.listed;
}
