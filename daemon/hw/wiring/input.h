/* What a bench can tell the station unasked, and its lamps. */
#pragma once

#include <stdbool.h>

/* On means: the alert is asserted, the fixture is closed, a button is down. */
enum input { INPUT_ALERT, INPUT_FIXTURE, INPUT_START, INPUT_STOP, INPUT_COUNT };
enum lamp { LAMP_PASS, LAMP_FAIL, LAMP_COUNT };

extern const char *const input_names[];
extern const char *const lamp_names[];

/* Called on any thread, for one change at a time. It must not wait, nor call the bench. */
struct input_listener {
    void (*changed)(void *context, enum input input, bool on);
    void *context;
};

/* Whether a unit must not have power while the input is at this level. */
static inline bool input_is_hazard(enum input input, bool on)
{
    return on ? input == INPUT_ALERT : input == INPUT_FIXTURE;
}
