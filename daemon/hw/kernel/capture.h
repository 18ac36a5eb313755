/* An IIO channel through its buffer: the kernel takes the samples, and stamps each with its time.
 */
#pragma once

#include "hw/kernel/channel.h"

/* How one value lies in a scan, from a type such as "be:s12/16>>4". */
struct scan_element {
    bool is_big_endian;
    bool is_signed;
    unsigned bits;
    unsigned size; /* in bytes */
    unsigned shift;
    size_t offset;
};

MUST_CHECK bool scan_element_parse(const char *type, struct scan_element *element,
                                   struct error *err);
int64_t scan_element_value(const struct scan_element *element, const uint8_t *scan);

struct capture {
    struct found_channel channel;
    struct scaling scaling;
    struct scan_element value;
    struct scan_element time; /* its size is 0 if the device has no timestamps */
    size_t scan_size;
    int64_t period_ns; /* of the device's conversions; 0 if it does not say */
    int fd;
    int64_t count;
    int64_t latest_ns;
};

/* After a success, end it with capture_stop(). */
MUST_CHECK bool capture_start(struct capture *capture, const struct kernel_channel *wiring,
                              struct arena *arena, struct error *err);

/* The oldest sample not yet taken, or COLLECTED_NOTHING_YET. */
enum collected capture_next(struct capture *capture, struct sample *sample, int64_t *at_ns,
                            struct error *err);

MUST_CHECK bool capture_stop(struct capture *capture, struct error *err);
