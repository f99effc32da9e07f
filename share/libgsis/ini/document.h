/* A case file as it is written: sections of keys and values, and the errors found in it. */
#ifndef GSIS_INI_DOCUMENT_H
#define GSIS_INI_DOCUMENT_H

#include "libgsis/base/error.h"

enum {
    MAX_CASE_LINE = 1 << 16, /* bytes, a comment apart */
    MAX_CASE_BOUNDARIES = 10000,
};

/* In rising order of precedence. */
typedef enum { FROM_DEFAULT, FROM_FILE, FROM_OVERRIDE } Origin;

typedef struct {
    char *key; /* in lower case, with "_" between words */
    char *value;
    int line; /* 0 unless it is from the file */
    Origin origin;
} KeyEntry;

typedef struct {
    char *kind; /* in lower case */
    char *name; /* of a boundary; otherwise NULL */
    int line;   /* 0 unless it is from the file */
    int entry_count;
    KeyEntry *entries;
    char *rows; /* of a [table NAME], as text, in place of entries; otherwise NULL */
} Section;

enum { MAX_LISTED_ERRORS = 100 };

typedef struct {
    const char *path;
    bool may_read_files; /* it is a user's own file, and not the copy in a bundle */
    int section_count;
    Section **sections;
    int error_count;
    struct {
        int line;
        char *text;
    } errors[MAX_LISTED_ERRORS];
} Document;

void document_error(Document *document, int line, const char *format, ...) PRINTF_LIKE(3, 4);

/* An error that begins with the place and the text of the entry. */
void entry_error(Document *document, const KeyEntry *entry, const char *format, ...)
    PRINTF_LIKE(3, 4);

/* Prints the errors in the order of their lines, and returns their count. */
int document_report(const Document *document);
void document_free(Document *document);

Section *document_add_section(Document *document, const char *kind, const char *name, int line);

/* The section of a kind that has no name; an empty one is made if there is none. */
Section *document_section(Document *document, const char *kind);

/* The boundary of that name, or else the only one that differs from it in letter case. Or NULL. */
Section *document_boundary(const Document *document, const char *name);

/* NULL if the key is absent. The pointer lasts until the section changes. */
KeyEntry *section_find(const Section *section, const char *key);
void section_add(Section *section, const char *key, const char *value, int line, Origin origin);
void section_remove(Section *section, const char *key);

/* Adds the key unless it is there. */
void section_default(Section *section, const char *key, const char *value);

/* Lower case, with `joint` for every run of blanks, "-" and "_". The caller frees it. */
char *fold_words(const char *text, char joint);

/* For a wrong word: "did you mean ...?", or else the list of choices. The caller frees it. */
char *suggest_word(const char *word, const char *const *choices, int count);

#endif
