#include "mesh2gsis/script/script.h"

#include <ctype.h>
#include <string.h>

bool is_name_letter(char c)
{
    return isalnum((unsigned char)c) || c == '_';
}

const char *skip_comment(const char *text)
{
    if (strncmp(text, "//", 2) == 0)
        return text + strcspn(text, "\n");
    const char *end = strncmp(text, "/*", 2) == 0 ? strstr(text + 2, "*/") : NULL;
    return end ? end + 2 : text;
}

const char *script_find(const char *script, const char *name)
{
    for (const char *next = script; *next;) {
        const char *word = next;
        while (is_name_letter(*next))
            next++;
        if ((size_t)(next - word) == strlen(name) && strncmp(word, name, strlen(name)) == 0)
            return word;
        if (next == word)
            next = skip_comment(word) > word ? skip_comment(word) : word + 1;
    }
    return NULL;
}
