/* Checks the functions that have values, and then answers queries. */
#include <assert.h>
#include <float.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "generated.h"
#include "generated.h"

#define KEY(literal) literal, sizeof literal - 1
#define ECHOES(literal) \
    assert(!memcmp(echo_sized(KEY(literal), &len), literal, sizeof literal) && len == sizeof literal - 1)

static void check_strings(void) {
    size_t len = 0;
    ECHOES("\"");
    ECHOES("\\");
    ECHOES("?\?/");
    ECHOES("*/");
    ECHOES("a\0b");
    ECHOES("");
    ECHOES("\xc5\xbc\xc3\xb3\xc5\x82w");
    ECHOES("$name@");
    assert(echo_sized(KEY("all"), &len) && len == 4600);
    assert(!strcmp(echo(KEY("{}")), "{}") && echo(NULL, 0) && !echo(KEY("?")));
    assert(!strcmp(blanks(KEY("k")), "") && !no_text(KEY("0")));
}

static void check_numbers(void) {
    uint16_t number = 7;
    bool truth = false;
    struct limits_row row;
    assert(!port(KEY("ftp"), &number) && number == 7);
    assert(port(KEY("https"), &number) && number == 443);
    assert(key(KEY("k"), &truth) && truth);
    assert(limits(KEY("least"), &row) && !row.n && !row.n_5 && row.n_6 == INT8_MIN && row.n_7 == INT16_MIN);
    assert(row.n_8 == INT32_MIN && row.n_9 == INT64_MIN && row.n_10 == 1e-45f && row.n_11 == -0.1);
    assert(limits(KEY("most"), &row) && row.n && row.n_2 == UINT8_MAX && row.n_3 == UINT16_MAX);
    assert(row.n_4 == UINT32_MAX && row.n_5 == UINT64_MAX && row.n_9 == INT64_MAX && row.n_10 == FLT_MAX);
}

static void check_fields(void) {
    struct titled_row row;
    struct no_rows_row none;
    struct table_row mixed;
    assert(titled(KEY("k"), &row) && *row.type == 'a' && *row.int_ == 'b' && row.int_len == 1);
    assert(*row.full_name == 'c' && *row.full_name_len_4 == 'd' && *row.column_5 == 'e');
    assert(*row.column_2nd == 'f' && *row.name == 'g' && row.self_len == 0);
    assert(!no_rows(KEY(""), &none));
    assert(table(KEY("k"), &mixed) && mixed.row == -1 && !strcmp(mixed.value, "v"));
}

int main(void) {
    ptrdiff_t (*const functions[])(const char *, size_t) = {CASES};
    int number;
    check_strings();
    check_numbers();
    check_fields();
    while ((number = getchar()) != EOF) {
        size_t len = (size_t)getchar();
        /* No larger than the key, so that a sanitizer sees any read outside it. */
        char *query = len ? (char *)malloc(len) : NULL;
        assert(!len || fread(query, 1, len, stdin) == len);
        printf("%td\n", functions[number](query, len));
        free(query);
    }
    return 0;
}
