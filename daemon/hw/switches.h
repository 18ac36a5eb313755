/* A bench's GPIO outputs, claimed. */
#pragma once

#include "hw/backend.h"

struct switches;

/* Leaves every output off. The wiring must outlive the result. */
struct switches *switches_claim(const struct wiring *wiring, struct backend *backend,
                                struct error *err);

/* Puts off whatever is still on first, since a released line may keep its level. */
void switches_release(struct switches *switches);

/* `output` is one of the wiring's. */
MUST_CHECK bool switches_set(struct switches *switches, const struct output *output, bool on,
                             struct error *err);
