/* CUnit, with tests that register themselves: each file is a suite, each TEST(name) a test. */
#pragma once

#include <CUnit/CUnit.h>

#include "base/arena.h"
#include "base/error.h"

void test_register(const char *file, const char *name, void (*run)(void));

#define TEST(name) \
    static void name(void); \
    __attribute__((constructor)) static void register_##name(void) \
    { \
        test_register(__FILE__, #name, name); \
    } \
    static void name(void)

/* Unlike CUnit's own, these print the values that differ. */
#define CHECK(condition) test_check(condition, __FILE__, __LINE__, "%s", #condition)
#define CHECK_INT(actual, expected) test_check_int(actual, expected, __FILE__, __LINE__, #actual)
#define CHECK_NEAR(actual, expected, tolerance) \
    test_check_near(actual, expected, tolerance, __FILE__, __LINE__, #actual)
#define CHECK_TEXT(actual, expected) test_check_text(actual, expected, false, __FILE__, __LINE__)
#define CHECK_CONTAINS(text, part) test_check_text(text, part, true, __FILE__, __LINE__)

/* For tests that loop over a table: the message says which row failed. */
#define CHECK_THAT(condition, ...) test_check(condition, __FILE__, __LINE__, __VA_ARGS__)

/* These end the test at once. REQUIRE_OK is for a call that was given &test_err. */
#define REQUIRE(condition) \
    ((condition) ? CHECK(true) : test_abandon(__FILE__, __LINE__, #condition))
#define REQUIRE_OK(call) ((call) ? CHECK(true) : test_abandon(__FILE__, __LINE__, test_err.message))

/* Both are fresh for each test. */
extern struct arena test_arena;
extern struct error test_err;

/* A path in a folder that is removed after the test, and a file written there. */
const char *test_path(const char *name);
const char *test_file(const char *name, const char *text);

/* A copy of `text` with the first `from`, which must be there, replaced. */
const char *test_replace(const char *text, const char *from, const char *to);

/* A test has a time limit. A long one that is getting on may start it afresh. */
void test_renew_limit(void);

void test_check(bool ok, const char *file, int line, const char *format, ...) PRINTF_LIKE(4, 5);
void test_check_int(long long actual, long long expected, const char *file, int line,
                    const char *what);
void test_check_near(double actual, double expected, double tolerance, const char *file, int line,
                     const char *what);
void test_check_text(const char *actual, const char *expected, bool partly, const char *file,
                     int line);
_Noreturn void test_abandon(const char *file, int line, const char *why);
