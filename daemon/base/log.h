/* One line on standard error per event. Control characters in users' text cannot forge a line. */
#pragma once

#include "base/macros.h"

enum log_level { LOG_LEVEL_NONE, LOG_LEVEL_ERROR, LOG_LEVEL_WARNING, LOG_LEVEL_INFO };

void log_write(enum log_level level, const char *format, ...) PRINTF_LIKE(2, 3);

/* Drops lines that matter less than `level`. */
void log_set_level(enum log_level level);

/* If standard error is systemd's journal, lines then carry a priority in place of a prefix. */
void log_detect_journal(void);

/* Why `program` ends. The message may have several lines, as for the problems of a file. */
void log_fatal(const char *program, const char *message);

#define log_error(...) log_write(LOG_LEVEL_ERROR, __VA_ARGS__)
#define log_warning(...) log_write(LOG_LEVEL_WARNING, __VA_ARGS__)
#define log_info(...) log_write(LOG_LEVEL_INFO, __VA_ARGS__)
