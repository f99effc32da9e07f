/* Any bytes as a case file; a first line that starts with "!" is also given to --set. */
#include "libgsis/base/memory.h"
#include "libgsis/base/text.h"
#include "libgsis/case/case.h"

#include <setjmp.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static jmp_buf refused;

static void jump_out(Status status)
{
    if (status != STATUS_BAD_INPUT)
        abort();
    longjmp(refused, 1);
}

/* What was accepted must be finite, and its own text must give it back. */
static void check_accepted(const Case *setup)
{
    const Reference *state = &setup->reference;
    if (!isnormal(state->density) || !isnormal(state->pressure) || !isnormal(state->knudsen) ||
        !isfinite(state->speed))
        abort();
    if (setjmp(refused) != 0)
        abort();
    Case *again = case_parse("again", setup->text, 0, NULL);
    if (strcmp(strstr(again->text, "\nmodel"), strstr(setup->text, "\nmodel")) != 0 ||
        again->boundary_count != setup->boundary_count)
        abort();
    for (int b = 0; b < setup->boundary_count; b++)
        if (strcmp(again->boundaries[b].name, setup->boundaries[b].name) != 0)
            abort();
    case_free(again);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static char *text;
    const Bytes bytes = {memcpy(NEW(char, size + 1), data, size), size};
    text = NULL;
    set_fail_handler(jump_out);
    if (setjmp(refused) == 0) {
        text = text_decode("fuzz", bytes);
        char *rest = text;
        const char *override = *text == '!' ? text_next_line(&rest) + 1 : NULL;
        Case *setup = case_parse("fuzz", rest ? rest : "", override != NULL, &override);
        check_accepted(setup);
        case_free(setup);
    }
    free(text);
    free(bytes.data);
    return 0;
}
