// The 64-bit FNV-1a hash of Fowler, Noll and Vo. It is no defence against forgery.
#ifndef BATCH_DIGEST_H
#define BATCH_DIGEST_H

#include <stdint.h>
#include <string.h>

#define DIGEST_EMPTY UINT64_C(0xCBF29CE484222325)

static inline uint64_t digest_add(uint64_t digest, const char *bytes, size_t size) {
    for (size_t i = 0; i < size; i++)
        digest = (digest ^ (unsigned char)bytes[i]) * 0x100000001B3U;
    return digest;
}

// With its NUL, so that no two lists of strings run together alike.
static inline uint64_t digest_add_string(uint64_t digest, const char *string) {
    return digest_add(digest, string, strlen(string) + 1);
}

#endif
