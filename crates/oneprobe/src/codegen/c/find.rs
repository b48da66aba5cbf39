//! The function `@find`, from a key to its row.

use alloc::string::String;

use super::tables;
use crate::codegen::find::{Find, Pieces};
use crate::codegen::key::Keys;
use crate::codegen::plan::Plan;
use crate::codegen::template::fill;

const KEEP_CASE: &str = "
static inline uint64_t @fold(uint64_t word) {
    return word;
}
";

const LOWER_CASE: &str = "
static inline uint64_t @fold(uint64_t word) {
    uint64_t low = word & 0x7f7f7f7f7f7f7f7fu;
    uint64_t letters = (low + 0x3f3f3f3f3f3f3f3fu) & ~(low + 0x2525252525252525u) & ~word;
    return word | (letters & 0x8080808080808080u) >> 2;
}
";

/// Compilers make a branch of `?:`, and the lengths of keys are hard to predict.
const STRING_ITEMS: &str = "
static inline uint64_t @head(const unsigned char *key, size_t len) {
    if (!len) return 0;
    return @fold(key[0] | (uint32_t)key[len / 2] << 8 | (uint32_t)key[len - 1] << 16) | (uint64_t)len << 24;
}

static inline uint64_t @half(const unsigned char *at) {
    return (uint32_t)at[0] | (uint32_t)at[1] << 8 | (uint32_t)at[2] << 16 | (uint32_t)at[3] << 24;
}

static inline uint64_t @halves(const unsigned char *key, size_t len, size_t inset) {
    static const unsigned char zeros[4] = {0};
    const unsigned char *sources[2] = {zeros, key};
    const unsigned char *wide = sources[len >= 4];
    return @fold(@half(wide + inset) | @half(wide + (len - 4 - inset) * (len >= 4)) << 32);
}
";

const LONG_ITEMS: &str = "
static inline uint64_t @word(const unsigned char *key, size_t len, size_t index) {
    const unsigned char *at = key + (8 * index < len - 8 ? 8 * index : len - 8);
    return @fold((uint64_t)at[0] | (uint64_t)at[1] << 8 | (uint64_t)at[2] << 16 | (uint64_t)at[3] << 24 |
        (uint64_t)at[4] << 32 | (uint64_t)at[5] << 40 | (uint64_t)at[6] << 48 | (uint64_t)at[7] << 56);
}
";

const DIGEST_ITEMS: &str = "
static inline uint64_t @high(uint64_t left, uint64_t right) {
#ifdef __SIZEOF_INT128__
    return (uint64_t)(__extension__(unsigned __int128) left * right >> 64);
#else
    uint64_t a = left >> 32, b = left & 0xffffffffu, c = right >> 32, d = right & 0xffffffffu;
    uint64_t middle = a * d + (b * d >> 32);
    return a * c + (middle >> 32) + ((b * c + (middle & 0xffffffffu)) >> 32);
#endif
}

static inline void @add_product(uint64_t digest[2], size_t at, uint64_t left, uint64_t right) {
    left += @secrets[at];
    right += @secrets[at + 1];
    digest[0] += left * right;
    digest[1] += @high(left, right) + (digest[0] < left * right);
}
";

const PIECES: Pieces = Pieces {
    folds: [KEEP_CASE, LOWER_CASE],
    string_items: STRING_ITEMS,
    long_items: LONG_ITEMS,
    digest_items: DIGEST_ITEMS,
    // A C function takes only strings.
    read_integer: [""; 2],
    read_short: [
        "uint64_t word_0 = @head(key, len);",
        "uint64_t word_1 = @halves(key, len, 0);",
        "uint64_t word_2 = @halves(key, len, len / 8 * 4);",
    ],
    check_length: "if (len - $shortestu > $longestu - $shortestu) return false;",
    length: "(uint64_t)len",
    plus_length: "($word + len)",
    head_and_ends: ["@head(key, len)", "@halves(key, len, 0)"],
    word: "@word(key, len, $index)",
    last_word: "@word(key + len - 8, 8, 0)",
    by_length: "if (len < 8) {\n$short} else {\n$long}",
    further_pairs: "for (size_t at = $from; 8 * at < len; at += 2) $step",
    start_point: "uint64_t point = $value;",
    add_to_point: "point += $word * $weightu;",
    start_digest: "uint64_t digest[2] = {0, 0};",
    add_product: "@add_product(digest, $at, $left, $right);",
    folded_digest: "digest[0] ^ digest[1]",
    multiply: "uint64_t slot = point * @multipliers[point >> 1 >> $bucket] >> $shift;",
    seeded: "uint64_t seed = @seeds[@high(point, $bucketsu)];\n\
             uint64_t offset = ((point * $bucketsu >> 16 * (seed % 4)) + 4 * seed) % $slice;\n\
             uint64_t slot = @high(point, $slotsu) + offset;",
    read_row: "size_t row = @rows[slot];",
    check_tag: "if (@tags[slot] != ((point >> $shift) % 256 << $bits | len)) return false;",
    check_word: "if (@words_$at[row] != word_$at) return false;",
    check_pool: [
        "if ($guard@differ(@keys + @starts[slot], key, len)) return false;",
        "if ($guard@differ_folded(@keys + @starts[slot], key, len)) return false;",
    ],
    has_rest: "len > 16 && ",
};

/// A freestanding C has no <string.h>.
const DIFFER: &str = "
static inline bool @differ(const unsigned char *stored, const unsigned char *key, size_t len) {
#ifdef __GNUC__
    return len && __builtin_memcmp(stored, key, len);
#else
    while (len && stored[len - 1] == key[len - 1]) len--;
    return len != 0;
#endif
}
";

const DIFFER_FOLDED: &str = "
static inline bool @differ_folded(const unsigned char *stored, const unsigned char *key, size_t len) {
    while (len && @fold(stored[len - 1]) == @fold(key[len - 1])) len--;
    return len != 0;
}
";

const FIND: &str = "
static inline bool @find(const char *text, size_t len, size_t *found) {
    const unsigned char *key = (const unsigned char *)text;
#ifdef __GNUC__
    /* Hides the size of the caller's buffer, or GCC warns of reads that only longer keys reach. */
    __asm__(\"\" : \"+r\"(key));
#endif
$body    *found = row;
    return true;
}
";

pub(super) fn find_function(out: &mut String, plan: &Plan, keys: &Keys) {
    plan.each_table(|name, numbers| tables::numbers(out, name, numbers));
    let Find { items, body, .. } = Find::new(plan, keys.ignore_case, &PIECES);
    *out += &items;
    if plan.shape.needs_pool() {
        out.push('\n');
        tables::bytes(out, "keys", keys.strings.bytes.iter());
        *out += if keys.ignore_case { DIFFER_FOLDED } else { DIFFER };
    }
    *out += &fill(FIND, &[("body", &body)]);
}
