#include "station/throughput.h"

#include "station/state.h"

/* From a script's few seconds to an operator's minutes. */
const int cycle_bounds_s[CYCLE_BOUND_COUNT] = {2, 3, 5, 10, 15, 20, 30, 45, 60, 90, 120, 300, 600};

void throughput_add(struct throughput *throughput, enum verdict verdict, int64_t duration_ms)
{
    throughput->by_verdict[verdict]++;
    if (verdict >= VERDICT_ERROR)
        return;
    throughput->cycles++;
    throughput->cycles_ms += duration_ms;
    for (size_t i = 0; i < CYCLE_BOUND_COUNT; i++)
        throughput->cycles_within[i] += duration_ms <= cycle_bounds_s[i] * INT64_C(1000);
}

struct throughput station_throughput(struct station *station)
{
    pthread_mutex_lock(&station->state);
    struct throughput throughput = station->throughput;
    pthread_mutex_unlock(&station->state);
    return throughput;
}
