/* What the fuzz targets share. */
#pragma once

#include <jansson.h>
#include <stdint.h>

#include "base/embedded.h"
#include "grading/grade.h"
#include "hw/bench.h"

/* Each target has these two. Whatever it takes from the arena is freed after it. */
void target_set_up(void);
void target_try(struct arena *arena, const char *bytes, size_t size);

extern const struct embedded_file embedded_fuzz[]; /* seeds/profile, and history.txt */

/* fuzz.c */

/* Ends the process, so that libFuzzer keeps the input. */
_Noreturn void broken(const char *format, ...) PRINTF_LIKE(1, 2);
#define EXPECT(condition, ...) ((condition) ? (void)0 : broken(__VA_ARGS__))

/* Prints its start if FUZZ_VERBOSE is set, which shows how far an input gets. */
void tell(const char *text);

/* Not empty, and valid UTF-8. */
void expect_words(const char *text);

/* A refusal of input, whose message starts with "FILE:LINE:". */
void expect_refusal(const struct error *err, const char *file);

/* The value must be there and survive printing. Takes the reference, and returns the text. */
const char *expect_json(struct arena *arena, json_t *json);

/* A folder that lasts as long as the process, and the only one that a target may read. */
const char *scratch_folder(void);
const char *scratch_path(struct arena *arena, const char *name);
const char *scratch_write(struct arena *arena, const char *name, const char *bytes, size_t size);
void scratch_clear(void);

/* A shipped panel, or a file of seeds/profile. */
struct profile *known_profile(const char *name);

/* use.c */

/* Grades, checks that the verdict fits its reasons, and gives it all as JSON. */
const char *use_grade(struct arena *arena, const struct profile *profile,
                      const struct evidence *evidence);

/* Asks whether the wiring suits the panel, and how it would take each measurement. */
bool use_wiring(const struct wiring *wiring, const struct profile *profile);

/* Powers a simulated unit, measures it, looks at it and grades it. Any step may refuse. */
void use_bench(struct arena *arena, const struct bench_options *options,
               const struct profile *profile, const char *serial);

/* stand_ins.c: the next session or token is "secretN", with N one more than this. */
extern int secrets_made;
