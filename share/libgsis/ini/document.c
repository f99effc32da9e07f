#include "libgsis/ini/document.h"

#include "libgsis/base/memory.h"
#include "libgsis/base/text.h"

#include <ctype.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MESSAGE_SIZE = 1024 };

void document_error(Document *document, int line, const char *format, ...)
{
    int k = document->error_count++;
    if (k >= MAX_LISTED_ERRORS)
        return;
    char text[MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    for (; k > 0 && document->errors[k - 1].line > line; k--)
        document->errors[k] = document->errors[k - 1];
    document->errors[k].line = line;
    document->errors[k].text = string_copy(text);
}

void entry_error(Document *document, const KeyEntry *entry, const char *format, ...)
{
    char text[MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    document_error(document, entry->line, "%s%.80s = %.80s: %s",
                   entry->origin == FROM_OVERRIDE ? "--set " : "", entry->key, entry->value, text);
}

static int listed_errors(const Document *document)
{
    return document->error_count < MAX_LISTED_ERRORS ? document->error_count : MAX_LISTED_ERRORS;
}

int document_report(const Document *document)
{
    for (int k = 0; k < listed_errors(document); k++)
        complain_at(document->path, document->errors[k].line, document->errors[k].text);
    return document->error_count;
}

void document_free(Document *document)
{
    for (int s = 0; s < document->section_count; s++) {
        Section *section = document->sections[s];
        for (int k = 0; k < section->entry_count; k++) {
            free(section->entries[k].key);
            free(section->entries[k].value);
        }
        free(section->entries);
        free(section->rows);
        free(section->kind);
        free(section->name);
        free(section);
    }
    for (int k = 0; k < listed_errors(document); k++)
        free(document->errors[k].text);
    free(document->sections);
    free(document);
}

Section *document_add_section(Document *document, const char *kind, const char *name, int line)
{
    Section *section = NEW(Section, 1);
    section->kind = string_copy(kind);
    section->name = name ? string_copy(name) : NULL;
    section->line = line;
    document->sections =
        reallocate(document->sections, (size_t)document->section_count + 1, sizeof(Section *));
    document->sections[document->section_count++] = section;
    return section;
}

Section *document_section(Document *document, const char *kind)
{
    for (int s = 0; s < document->section_count; s++)
        if (!document->sections[s]->name && strcmp(document->sections[s]->kind, kind) == 0)
            return document->sections[s];
    return document_add_section(document, kind, NULL, 0);
}

Section *document_boundary(const Document *document, const char *name)
{
    Section *alike = NULL;
    int alike_count = 0;
    for (int s = 0; s < document->section_count; s++) {
        Section *section = document->sections[s];
        if (!section->name || strcasecmp(section->name, name) != 0)
            continue;
        if (strcmp(section->name, name) == 0)
            return section;
        alike = section;
        alike_count++;
    }
    return alike_count == 1 ? alike : NULL;
}

KeyEntry *section_find(const Section *section, const char *key)
{
    for (int k = 0; k < section->entry_count; k++)
        if (strcmp(section->entries[k].key, key) == 0)
            return &section->entries[k];
    return NULL;
}

void section_remove(Section *section, const char *key)
{
    KeyEntry *entry = section_find(section, key);
    if (!entry)
        return;
    free(entry->key);
    free(entry->value);
    const KeyEntry *end = section->entries + --section->entry_count;
    memmove(entry, entry + 1, (size_t)(end - entry) * sizeof *entry);
}

void section_add(Section *section, const char *key, const char *value, int line, Origin origin)
{
    section->entries =
        reallocate(section->entries, (size_t)section->entry_count + 1, sizeof(KeyEntry));
    section->entries[section->entry_count++] =
        (KeyEntry){string_copy(key), string_copy(value), line, origin};
}

void section_default(Section *section, const char *key, const char *value)
{
    if (!section_find(section, key))
        section_add(section, key, value, 0, FROM_DEFAULT);
}

char *fold_words(const char *text, char joint)
{
    char *folded = NEW(char, strlen(text) + 1);
    char *out = folded;
    while (*text) {
        const size_t gap = strspn(text, " \t-_");
        if (gap > 0)
            *out++ = joint;
        else
            *out++ = (char)tolower((unsigned char)*text);
        text += gap > 0 ? gap : 1;
    }
    return folded;
}

char *suggest_word(const char *word, const char *const *choices, int count)
{
    const char *closest = text_closest(word, choices, count);
    if (closest)
        return string_format("did you mean \"%s\"?", closest);
    char *list = text_list(choices, count);
    char *text = string_format("use %s", list);
    free(list);
    return text;
}
