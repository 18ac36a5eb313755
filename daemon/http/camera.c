#include "http/camera.h"

#include "base/clock.h"
#include "base/pace.h"
#include "report/image.h"

void camera_init(struct camera *camera)
{
    *camera = (struct camera){.lock = PTHREAD_MUTEX_INITIALIZER};
}

void camera_destroy(struct camera *camera)
{
    arena_free(&camera->arena);
}

static bool retake(struct camera *camera, struct simulator *simulator, struct error *err)
{
    int64_t now = clock_now(clock_real());
    struct arena pixels = {0};
    struct canvas view;

    arena_free(&camera->arena);
    camera->png = (struct buffer){.arena = &camera->arena};
    pace_set(PACE_BULK);
    bool ok = simulator_look(simulator, &pixels, &view)
                  ? image_write_png(&view, &camera->png, err)
                  : fail(err, ERROR_NOT_FOUND, "no unit has been on the bench yet");
    camera->begun_at = ok ? now : 0;
    arena_free(&pixels);
    pace_set(PACE_PROMPT);
    return ok;
}

bool camera_shoot(struct camera *camera, struct simulator *simulator, struct buffer *out,
                  struct error *err)
{
    int64_t asked_at = clock_now(clock_real());

    pthread_mutex_lock(&camera->lock);
    bool ok = camera->begun_at > asked_at || retake(camera, simulator, err);
    if (ok)
        buffer_append(out, camera->png.data, camera->png.length);
    pthread_mutex_unlock(&camera->lock);
    return ok;
}
