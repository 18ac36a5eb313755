/* Something seen on a unit. It carries no verdict: the profile's rules give that. */
#pragma once

#include "base/buffer.h"
#include "profile/profile.h"

#define FINDINGS_PER_UNIT_MAX 10000

enum color { COLOR_NONE, COLOR_RED, COLOR_GREEN, COLOR_BLUE };
enum zone { ZONE_A, ZONE_B, ZONE_C };
enum call { CALL_NONE, CALL_ACCEPT, CALL_REJECT };

extern const char *const color_names[]; /* "", "r", "g", "b" */
extern const char *const color_words[]; /* "", "red", "green", "blue" */
extern const char *const zone_names[];
extern const char *const call_names[]; /* "", "accept", "reject" */

struct finding {
    const struct kind *kind;
    int column; /* counted from 1 at the top left; 0 if not given */
    int row;
    enum color color;
    decimal x_mm; /* the centre; DECIMAL_NONE if not given, as for the sizes */
    decimal y_mm;
    decimal length_mm;
    decimal width_mm;
    decimal depth_mm;
    enum zone zone;
    enum call call;
    const char *note; /* NULL if there is none */
};

/* A finding's columns in a CSV file, which are also its fields in JSON. */
enum finding_field {
    FIELD_KIND,
    FIELD_COLUMN,
    FIELD_ROW,
    FIELD_COLOR,
    FIELD_X_MM,
    FIELD_Y_MM,
    FIELD_LENGTH_MM,
    FIELD_WIDTH_MM,
    FIELD_DEPTH_MM,
    FIELD_ZONE,
    FIELD_CALL,
    FIELD_NOTE,
    FIELD_COUNT,
};

extern const char *const finding_field_names[];

/*
 * The one way in for findings. `fields` holds text, "" where nothing was given. Refuses what is
 * impossible on this panel, naming the field; what is merely missing is left to grading. The note
 * is copied into the arena.
 */
MUST_CHECK bool finding_parse(struct arena *arena, const struct profile *profile,
                              const char *const fields[FIELD_COUNT], struct finding *finding,
                              struct error *err);

/* From 0 at the left, for one that has a column. Without a colour it is the pixel's middle one. */
int finding_subpixel(const struct finding *finding);

/* Its centre, as given or from its pixel. False if it has no place. */
bool finding_place(const struct screen *screen, const struct finding *finding, struct point *place);

/* Appends it in words, without its note: "dark spot (0.2 x 0.1 mm) at x 5, y 40 mm". */
void finding_describe(struct buffer *out, const struct finding *finding);
