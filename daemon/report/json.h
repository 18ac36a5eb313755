/* The JSON that the API and panelctl share. Each json_t returned is a new reference. */
#pragma once

#include <jansson.h>

#include "base/buffer.h"
#include "grading/grade.h"

/* For json_dump*(): 15 digits print a decimal as it was written. */
#define JSON_FLAGS (JSON_COMPACT | JSON_REAL_PRECISION(15))

/* Appends the value as one line of text, without its line end. */
void json_append(struct buffer *out, const json_t *value);

/* A number, or null for DECIMAL_NONE. */
json_t *decimal_json(decimal value);

/* From a number or its text; null and "" give DECIMAL_NONE. */
MUST_CHECK bool decimal_from_json(const json_t *json, decimal *value, struct error *err);

/* Every field of finding_field_names, null where it was not given. */
json_t *finding_json(const struct finding *finding);

/* Numbers may be JSON numbers or text. An unknown field is an error. */
MUST_CHECK bool finding_from_json(struct arena *arena, const struct profile *profile,
                                  const json_t *object, struct finding *finding, struct error *err);

/* {name, title, clause, value, unit, low, typical, high, house_limit, verdict, source, note} */
json_t *measurement_json(const struct measurement *measurement);

/*
 * {verdict, class, grade, violations, questions}, and {shortfalls} where there is a grade. The
 * lists hold {clause, class, message}.
 */
json_t *grade_json(const struct grade *grade);
