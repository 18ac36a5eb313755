#include "hw/selftest/checks.h"

static void check_calibration(struct selftest *test, const struct sensor_wiring *sensor,
                              const struct calibration *stored)
{
    const char *subject = arena_printf(test->arena, "calibration %s", sensor->name);
    long today = date_today();
    const struct calibration *chosen = calibration_choose(stored, &sensor->filed, today);
    struct date_text expires = date_format(chosen->expires);
    struct error err;

    if (calibration_serves(chosen, today)) {
        check_passed(test, subject,
                     *expires.text ? arena_printf(test->arena, "valid until %s", expires.text)
                                   : "present, without an expiry");
        return;
    }
    if (calibration_is_postdated(chosen, today)) {
        error_set(&err, ERROR_STATION, "%s: it lies in the future, if today is %s", sensor->place,
                  date_format(today).text);
        check_failed(test, subject, &err, "set the computer's clock");
        return;
    }
    if (chosen->origin == CALIBRATION_NONE)
        error_set(&err, ERROR_STATION, "%s: none in the file%s, so it gives no cd/m2",
                  sensor->place, test->stored ? " or the database" : "");
    else
        error_set(&err, ERROR_STATION, "%s: it expired on %s", sensor->place, expires.text);
    check_failed(test, subject, &err,
                 test->stored ? "run panelctl calibrate with a reference meter"
                              : "run panelctl calibrate with a reference meter, then give --db");
}

void check_calibrations(struct selftest *test)
{
    static const struct calibration none = {.date = DATE_NONE, .expires = DATE_NONE};

    for (size_t i = 0; i < test->wiring->sensor_count; i++)
        if (sensor_takes_calibration(&test->wiring->sensors[i]))
            check_calibration(test, &test->wiring->sensors[i],
                              test->stored ? &test->stored[i] : &none);
}
