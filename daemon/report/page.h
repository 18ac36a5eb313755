/* Plain text laid out for a terminal or a printer. No line is wider than PAGE_COLUMNS. */
#pragma once

#include <stdbool.h>

#include "base/buffer.h"

#define PAGE_COLUMNS 100
#define GRID_COLUMNS_MAX 8

/* After an empty line, and underlined. */
void page_heading(struct buffer *page, const char *title);

/* A paragraph, wrapped at spaces. */
void page_text(struct buffer *page, size_t indent, const char *format, ...) PRINTF_LIKE(3, 4);

/* A table. Start from `{.page = page, .columns = n}`, and add its cells row by row. */
struct grid {
    struct buffer *page;
    size_t columns;
    size_t indent;
    bool has_header; /* its first row is one */
    struct cell *cells;
    size_t count;
};

/* The text must last until the grid is printed. */
void grid_add(struct grid *grid, const char *text);
void grid_addf(struct grid *grid, const char *format, ...) PRINTF_LIKE(2, 3);

/* Text below the row that was just completed, across the columns. */
void grid_add_note(struct grid *grid, const char *format, ...) PRINTF_LIKE(2, 3);

/* Indented, with a header made of the titles, which end with NULL. */
struct grid grid_titled(struct buffer *page, size_t indent, const char *const *titles);

/* Leaves out columns that are empty, and wraps the widest until the table fits. */
void grid_print(const struct grid *grid);
