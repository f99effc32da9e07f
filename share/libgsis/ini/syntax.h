/* The syntax of case files and of --set. Nothing here fails: errors go to the document. */
#ifndef GSIS_INI_SYNTAX_H
#define GSIS_INI_SYNTAX_H

#include "libgsis/ini/document.h"

Document *document_parse(const char *path, const char *text);

/* Applies SECTION.KEY=VALUE or boundary.NAME.KEY=VALUE. */
void document_override(Document *document, const char *assignment);

/* A name in double quotes, as the parser reads it back. The caller frees it. */
char *quote_name(const char *name);

#endif
