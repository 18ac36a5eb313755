/* A kind of pattern is one file that defines `NAME_pattern_kind`, and one line in kinds.c. */
#pragma once

#include "patterns/parameters.h"
#include "patterns/pattern.h"

#define PATTERN_FILE_PIXELS_MAX 70000000

/* A kind opens no file itself: the profile decides what may be read, and keeps a copy. */
struct pattern_files {
    bool (*read)(void *reader, const char *pattern, struct node *path, struct buffer *bytes,
                 struct error *err);
    void *reader;
    size_t pixel_count; /* of the pictures so far */
};

/* The pixel under one of the profile's measuring points. */
struct pattern_point {
    const char *set;
    int x;
    int y;
};

/* What a kind may know while it reads its parameters. */
struct pattern_context {
    struct arena *arena; /* for the settings */
    int columns;         /* of the panel */
    int rows;
    int bits; /* per colour */
    decimal pitch_x_mm;
    decimal pitch_y_mm;
    struct pattern_point *points;
    size_t point_count;
    struct pattern_files *files;
};

struct pattern_kind {
    /* Reads and checks the parameters, noting mistakes with node_problem(). */
    const void *(*load)(struct parameters *parameters, const struct pattern_context *context);
    /*
     * Writes every pixel and reads none: see patterns/line.h. The canvas need not have the panel's
     * size.
     */
    void (*draw)(const void *settings, const struct canvas *canvas);

    /* The patterns of this kind that every profile has, as lines of its `patterns`; or NULL. */
    const char *standard;
};

/* Those of all kinds, as a mapping from names to entries. */
struct node *pattern_standards(struct arena *arena);

/* From an entry such as `grey: {kind: solid, color: 127}`. Drawable only if no problem is noted. */
struct pattern pattern_load(struct node *entry, const struct pattern_context *context);
