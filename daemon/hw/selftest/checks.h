/* What the files of the self-test share. */
#pragma once

#include "hw/selftest/selftest.h"

void check_passed(struct selftest *test, const char *subject, const char *detail);
void check_skipped(struct selftest *test, const char *subject, const char *why);

/* `remedy` is given unless the error's cause has one of its own. */
void check_failed(struct selftest *test, const char *subject, const struct error *err,
                  const char *remedy);

void check_display(struct selftest *test, bool is_gated);
void check_sensors(struct selftest *test);

/* These touch no device. */
void check_calibrations(struct selftest *test);
void check_commands(struct selftest *test);
