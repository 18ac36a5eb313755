/*
 * Lines are claimed and released from the wiring's last output to its first. Should a panel have
 * power at that moment, it loses its backlight and its signals before its rails.
 */
#include "hw/switches.h"

#include <stdlib.h>

#include "base/log.h"

struct switches {
    const struct wiring *wiring;
    struct claimed_line {
        struct gpio_line *line;
        bool may_be_on;
    } * lines; /* one for each output */
};

static bool fail_at(const struct output *output, struct error *err)
{
    return fail_in(err, "%s: output \"%s\"", output->place, output->name);
}

struct switches *switches_claim(const struct wiring *wiring, struct backend *backend,
                                struct error *err)
{
    struct switches *switches = allocate(1, sizeof(*switches));

    switches->wiring = wiring;
    switches->lines = allocate(wiring->output_count, sizeof(*switches->lines));
    for (size_t i = wiring->output_count; i-- > 0;) {
        switches->lines[i].line = backend->claim_line(backend, &wiring->outputs[i], err);
        if (!switches->lines[i].line) {
            fail_at(&wiring->outputs[i], err);
            switches_release(switches);
            return NULL;
        }
    }
    return switches;
}

void switches_release(struct switches *switches)
{
    if (!switches)
        return;

    for (size_t i = switches->wiring->output_count; i-- > 0;) {
        const struct claimed_line *claimed = &switches->lines[i];
        struct error err;

        if (claimed->may_be_on &&
            !switches_set(switches, &switches->wiring->outputs[i], false, &err))
            log_warning("%s", err.message);
        if (claimed->line)
            claimed->line->ops->release(claimed->line);
    }
    free(switches->lines);
    free(switches);
}

bool switches_set(struct switches *switches, const struct output *output, bool on,
                  struct error *err)
{
    struct claimed_line *claimed = &switches->lines[output - switches->wiring->outputs];
    bool ok = claimed->line->ops->set(claimed->line, on, err);

    claimed->may_be_on = on || !ok;
    return ok || fail_at(output, err);
}
