/* What calibration needs of the bench. */
#include "hw/bench/state.h"
#include "hw/sim/control.h"

struct wiring *bench_copy_wiring(const struct bench *bench, const struct profile *profile,
                                 struct error *err)
{
    return bench->file ? wiring_parse(bench->file->name, bench->file->text, err)
                       : simulator_generate_wiring(profile, err);
}

void bench_calibrate(struct bench *bench, size_t sensor, const struct calibration *calibration,
                     long today)
{
    sensor_calibrate(&bench->wiring->sensors[sensor], calibration, today);
}

bool bench_read_raw(struct bench *bench, struct raw_light *const *lights, const struct latch *stop,
                    struct error *err)
{
    return sensing_read_raw(&bench->sensing, lights, stop, err);
}
