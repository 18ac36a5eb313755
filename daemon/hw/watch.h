/* A thread that turns the edges of input lines into debounced levels. */
#pragma once

#include "hw/wiring/wiring.h"

struct watch;

/*
 * Takes over the lines, which are NULL where the wiring has none, even if it fails. The listener
 * has heard each one's first level when this returns.
 */
struct watch *watch_start(const struct wiring *wiring, struct gpio_line *const lines[INPUT_COUNT],
                          struct input_listener listener, struct error *err);
void watch_end(struct watch *watch);
