/*
 * What a plan can and cannot tell. A quality is in percent nonconforming, or in defects per hundred
 * units where defects are counted.
 */
#pragma once

#include "base/decimal.h"

enum risk_model {
    RISK_BINOMIAL,       /* units, from a process of the given quality */
    RISK_POISSON,        /* defects, likewise */
    RISK_HYPERGEOMETRIC, /* units, from one lot of just that quality */
};

extern const char *const risk_model_names[];

struct risk_plan {
    enum risk_model model;
    long lot_size; /* 0 for an endless one, which the hypergeometric model does not take */
    long sample_size;
    long reject; /* every lower count accepts, even one above the Ac of a reduced plan */
};

struct risk_point {
    double quality;
    double acceptance; /* its probability */
    double outgoing;   /* the average outgoing quality, if rejected lots are sorted */
};

/*
 * An isolated lot holds a whole number of bad units. The producer's lot is then the worst that
 * meets the AQL, and the consumer's the best that reaches the limiting quality.
 */
double risk_to_producer(const struct risk_plan *plan, decimal aql);
double risk_to_consumer(const struct risk_plan *plan, decimal limiting_quality);

/* The best quality that is accepted at most one time in ten; NAN if there is none. */
double risk_consumer_quality(const struct risk_plan *plan);

/* Where the outgoing quality peaks: its AOQL. */
struct risk_point risk_worst_outgoing(const struct risk_plan *plan);

#define RISK_CURVE_MAX 26

/* The OC curve in round steps, from perfect to where 1 % is accepted. Returns how many points. */
int risk_curve(const struct risk_plan *plan, struct risk_point points[RISK_CURVE_MAX]);
