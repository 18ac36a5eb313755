#include "station/warnings.h"

void warn_of_history(json_t *warnings, const char *serial, const struct unit_history *history)
{
    if (history->counted)
        json_array_append_new(
            warnings,
            json_sprintf("%s was already tested in this lot, and that %s is the one that counts.",
                         serial, history->counted));
    if (history->lookalike)
        json_array_append_new(warnings,
                              json_sprintf("%s is taken for another unit than %s. Is Caps Lock on?",
                                           serial, history->lookalike));
    if (history->other_lot)
        json_array_append_new(
            warnings, json_sprintf("%s was also tested in lot %s.", serial, history->other_lot));
}
