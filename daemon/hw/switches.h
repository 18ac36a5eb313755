/* A bench's GPIO outputs, claimed. */
#pragma once

#include "hw/wiring/backend.h"

struct switches;

/* With none claimed yet. The wiring must outlive the result. */
struct switches *switches_new(const struct wiring *wiring);

/* Claims one of the wiring's outputs, which puts it off. */
MUST_CHECK bool switches_claim(struct switches *switches, struct backend *backend,
                               const struct output *output, struct error *err);
bool switches_has(const struct switches *switches, const struct output *output);

/* Puts off whatever is still on first, since a released line may keep its level. */
void switches_release(struct switches *switches);

/* `output` is one of the wiring's. */
MUST_CHECK bool switches_set(struct switches *switches, const struct output *output, bool on,
                             struct error *err);
