/* The loops of one table, in C so that its look-ups are inlined. The build script fills in the name. */
#include <stdint.h>
#include <string.h>

#include "function.h"

/* gperf's own output falls through its switch, and may leave the key unused. */
#pragma GCC diagnostic ignored "-Wimplicit-fallthrough"
#pragma GCC diagnostic ignored "-Wunused-parameter"
struct entry;
static inline const struct entry *in_word_set(const char *, size_t);
#include "gperf.h"

struct query {
    const char *text;
    size_t len;
};

uint64_t NAME_generated(const struct query *queries, size_t count) {
    uint64_t sum = 0;
    for (size_t i = 0; i < count; i++) {
        uint32_t row;
        if (generated(queries[i].text, queries[i].len, &row)) sum += row + 1;
    }
    return sum;
}

uint64_t NAME_gperf(const struct query *queries, size_t count) {
    uint64_t sum = 0;
    for (size_t i = 0; i < count; i++) {
        const struct entry *entry = in_word_set(queries[i].text, queries[i].len);
        if (entry) sum += entry->row + 1;
    }
    return sum;
}
