#pragma once

#include "base/document.h"
#include "hw/wiring.h"

/* Loads a bench file's muxes and sensors, after its rails. Notes mistakes with node_problem(). */
void wiring_load_sensors(struct wiring *wiring, struct node *root);
