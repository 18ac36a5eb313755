#include "hw/sim/simulator.h"

#include "http/routes.h"
#include "report/image.h"

static struct simulator *find_simulator(const struct request *request, struct error *err)
{
    struct simulator *simulator = bench_simulator(request->server->options.bench);

    if (!simulator)
        error_set(err, ERROR_NOT_FOUND, "this bench is not simulated");
    return simulator;
}

bool simulator_get_units(struct request *request, struct error *err)
{
    const struct simulator *simulator = find_simulator(request, err);
    if (!simulator)
        return false;

    size_t count;
    const struct listed_unit *units = simulator_units(simulator, &count);
    json_t *list = json_array();
    for (size_t i = 0; i < count; i++)
        json_array_append_new(
            list, json_pack("{s:s, s:s}", "serial", units[i].serial, "note", units[i].note));
    return reply_json(request, MHD_HTTP_OK, json_pack("{s:o}", "units", list));
}

bool simulator_get_screen(struct request *request, struct error *err)
{
    struct simulator *simulator = find_simulator(request, err);
    struct buffer png = {.arena = &request->arena};
    struct canvas view;

    if (!simulator)
        return false;
    if (!simulator_look(simulator, &request->arena, &view))
        return fail(err, ERROR_NOT_FOUND, "no unit has been on the bench yet");
    return image_write_png(&view, &png, err) &&
           reply_bytes(request, "image/png", png.data, png.length);
}
