/* Single sampling plans of ANSI/ASQ Z1.4 and ISO 2859-1. */
#pragma once

#include "sampling/scheme.h"

#define LOT_SIZE_MAX 1000000000L

/* 100 % inspection uses no row of the tables. */
#define NO_CODE_LETTER '-'

struct plan {
    decimal aql;
    enum severity severity;
    char code_letter; /* of the lot size, before any arrow is followed */
    long sample_size; /* at most the lot size; 0 for a class that is not sampled */
    int accept;
    int reject;
};

/* `aql` has passed aql_parse(), and the lot size is from 1 to LOT_SIZE_MAX. */
struct plan plan_find(enum standard standard, enum level level, enum severity severity, decimal aql,
                      long lot_size);

/* The Ac of one AQL step tighter at the same sample size, for a plan with an Ac of 2 or more. */
int plan_tighter_accept(const struct plan *plan);

/* What is frozen for a lot when it is opened: each class has a plan of its own. */
struct lot_plan {
    long lot_size;
    enum standard standard;
    enum level level;
    struct plan classes[CLASS_COUNT];
    enum counting counting;
    enum two_minors two_minors;
};

struct lot_plan lot_plan_make(const struct scheme *scheme, long lot_size,
                              const enum severity severity[CLASS_COUNT]);

/* How many units to draw: the largest of the classes' samples. */
long lot_plan_sample_size(const struct lot_plan *plan);
