/* Any bytes as a text table or a SPARTA dump; a first line that starts with "=" is a formula. */
#include "gsis-compare/cloud.h"
#include "gsis-compare/derived.h"
#include "libgsis/base/memory.h"
#include "libgsis/base/text.h"
#include "libgsis/readers/readers.h"

#include <setjmp.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static jmp_buf bad_input;

static void leave(Status status)
{
    if (status == STATUS_BAD_INPUT)
        longjmp(bad_input, 1);
    abort();
}

/* Degenerate sets of points must not upset the search. */
static void search(const Table *table)
{
    const VectorColumns position = table_positions(table);
    for (size_t row = 0; row < table->rows; row++)
        if (!isfinite(vec3_norm(table_vector(position, row))))
            return;
    Cloud *cloud = cloud_new(table);
    for (size_t row = 0, found = 0; row < table->rows; row++)
        if (cloud_find(cloud, (Place){.point = table_vector(position, row)}, &found) &&
            cloud_blend(cloud, found, table_vector(position, row)).row >= table->rows)
            abort();
    cloud_free(cloud);
}

static void read_table(char *text)
{
    static Table *table; /* kept until the next input, in case the formula is refused */
    table_free(table);
    table = NULL;
    const char *formula = *text == '=' ? text_next_line(&text) + 1 : NULL;
    if (!text)
        return;
    const Hints hints = {(const char *[]){"Cp", NULL}, "x", NULL, "--columns", false};
    table = is_sparta_dump(text) ? read_sparta_dump("fuzz", text, false)
                                 : read_text_table("fuzz_T.xy", text, &hints);
    if (table->column_count == 0)
        abort();
    search(table);
    if (formula)
        (void)derive_column(table, "p", formula, NULL);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static char *text;
    char *copy = NEW(char, size + 1);
    memcpy(copy, data, size);
    text = NULL;
    set_fail_handler(leave);
    if (setjmp(bad_input) == 0)
        read_table(text = text_decode("fuzz", (Bytes){copy, size}));
    free(text);
    free(copy);
    return 0;
}
