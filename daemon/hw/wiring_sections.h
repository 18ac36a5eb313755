/* The loaders of a bench file's parts. They note mistakes with node_problem(). */
#pragma once

#include "base/document.h"
#include "hw/wiring.h"

void wiring_load_dimmers(struct wiring *wiring, struct node *backlight);
void wiring_load_sensors(struct wiring *wiring, struct node *root); /* after the rails */
void wiring_load_givers(struct wiring *wiring, struct node *root);  /* instruments and operator */

/* What the wiring's last sensor gives, and where. */
void wiring_load_channels(struct wiring *wiring, struct node *node);

/* Leaves the sensor without a driver if its channel is of no known type. */
void wiring_load_kernel_channel(struct wiring *wiring, struct sensor_wiring *sensor,
                                struct node *node);

struct tool_command wiring_load_command(struct wiring *wiring, struct node *owner);
