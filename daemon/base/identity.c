#include "base/identity.h"

#include <sodium.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct sha256_text sha256_of(const char *text)
{
    unsigned char hash[crypto_hash_sha256_BYTES];
    struct sha256_text out;

    crypto_hash_sha256(hash, (const unsigned char *)text, strlen(text));
    sodium_bin2hex(out.text, sizeof(out.text), hash, sizeof(hash));
    return out;
}

struct uuid_text uuid_make(void)
{
    unsigned char bytes[16];
    char hex[2 * sizeof(bytes) + 1];
    struct uuid_text out;

    if (sodium_init() < 0)
        abort();
    randombytes_buf(bytes, sizeof(bytes));
    bytes[6] = 0x40 | (bytes[6] & 0x0F);
    bytes[8] = 0x80 | (bytes[8] & 0x3F);
    sodium_bin2hex(hex, sizeof(hex), bytes, sizeof(bytes));
    snprintf(out.text, sizeof(out.text), "%.8s-%.4s-%.4s-%.4s-%.12s", hex, hex + 8, hex + 12,
             hex + 16, hex + 20);
    return out;
}
