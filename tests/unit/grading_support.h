/* What the grading tests share: small profiles, and findings in shorthand. */
#pragma once

#include "grading/grade.h"
#include "tests/unit/test.h"

/* LTTD1024768150-L4. No profile from here is freed by its test. */
const struct profile *shipped_profile(void);

/*
 * A profile of these kinds and rules for 1000 x 800 pixels of 0.3 mm. NULL, with
 * test_err set, if the loaders object.
 */
const struct profile *try_rules(const char *yaml);

/*
 * A profile with one rule: `rule` is the inside of its mapping, apart from title, clause and
 * class. Its kinds are the dots bright and dark (tagged "dots"), spot, line and chip, all tagged
 * "all". `more` is further YAML, under "rules".
 */
const struct profile *try_rule(const char *rule, const char *more);
const struct profile *one_rule(const char *rule, const char *more);

/* "spot x=5 y=5 l=0.2; dark col=3 row=4 c=r". The other keys are w, d, zone and call. */
struct evidence findings_of(const struct profile *profile, const char *shorthand);

/* `count` of one finding, on a grid 35 mm apart from its `first` place on. Ends with ";". */
const char *spread(int first, int count, const char *finding);

struct grade grade_of(const struct profile *profile, const char *shorthand);

/* "pass", or the clauses at fault with those in question marked: "fail: 1, 2?". */
const char *outcome(const struct profile *profile, const char *shorthand);
