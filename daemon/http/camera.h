/* Pictures of the simulated unit. Every page asks after the same change, so they share one. */
#pragma once

#include <pthread.h>

#include "base/buffer.h"
#include "base/error.h"
#include "hw/sim/simulator.h"

struct camera {
    pthread_mutex_t lock;
    int64_t begun_at; /* the latest picture, in real time; 0 if there is none */
    struct arena arena;
    struct buffer png;
};

void camera_init(struct camera *camera);
void camera_destroy(struct camera *camera);

/* Appends a PNG that was begun after this call was. */
MUST_CHECK bool camera_shoot(struct camera *camera, struct simulator *simulator, struct buffer *out,
                             struct error *err);
