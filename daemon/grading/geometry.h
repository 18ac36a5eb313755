/* Lengths on a panel, and comparisons of them that never round. */
#pragma once

#include "profile/drive.h"

/*
 * A twelfth of a decimal's step, so that a sub-pixel's width (a third), a size (half a sum of
 * sides) and a radius (half of that) are all whole numbers.
 */
typedef int64_t fine;

#define FINE_PER_DECIMAL 12
#define FINE_NONE INT64_MIN

static inline fine fine_from_decimal(decimal value)
{
    return value == DECIMAL_NONE ? FINE_NONE : value * FINE_PER_DECIMAL;
}

/* To the nearest, for showing a length that is not negative. */
static inline decimal fine_to_decimal(fine value)
{
    return (value + FINE_PER_DECIMAL / 2) / FINE_PER_DECIMAL;
}

bool fine_in_range(fine value, const struct range *range);

struct vector {
    fine x;
    fine y;
};

struct box {
    fine left;
    fine top;
    fine right;
    fine bottom;
};

static inline struct box box_at(struct vector at)
{
    return (struct box){at.x, at.y, at.x, at.y};
}

static inline struct vector box_centre(struct box box)
{
    return (struct vector){(box.left + box.right) / 2, (box.top + box.bottom) / 2};
}

static inline struct box box_union(const struct box *a, const struct box *b)
{
    return (struct box){
        a->left < b->left ? a->left : b->left,
        a->top < b->top ? a->top : b->top,
        a->right > b->right ? a->right : b->right,
        a->bottom > b->bottom ? a->bottom : b->bottom,
    };
}

/* How far apart two boxes are in each direction; 0 where they overlap. */
static inline struct vector box_gap(const struct box *a, const struct box *b)
{
    fine x = a->left > b->right ? a->left - b->right : b->left - a->right;
    fine y = a->top > b->bottom ? a->top - b->bottom : b->top - a->bottom;

    return (struct vector){x > 0 ? x : 0, y > 0 ? y : 0};
}

/* Sub-pixels and rows are counted from 0 here. */
struct box subpixel_box(const struct screen *screen, int subpixel, int row);

/* Below, at or above zero as the vector is shorter than, as long as or longer than `length`. */
int vector_compare_exactly(struct vector vector, fine length);

/* The same answer, sooner. */
static inline int vector_compare(struct vector vector, fine length)
{
    double x = (double)vector.x;
    double y = (double)vector.y;
    double have = x * x + y * y;
    double limit = (double)length * (double)length;

    /* Doubles are good to 1e-15, and so settle all but the closest cases. */
    if (have < limit * (1 - 1e-12))
        return -1;
    if (have > limit * (1 + 1e-12))
        return 1;
    return vector_compare_exactly(vector, length);
}

/*
 * Two circles of a given diameter pass through both the origin and `rim`. Whether `point` lies in
 * or on the one whose centre is on the side of (-rim.y, rim.x). No length may exceed 2^40.
 */
bool circle_holds(fine diameter, struct vector rim, struct vector point);
