#include "libgsis/ini/keys.h"

#include "libgsis/base/memory.h"
#include "libgsis/base/text.h"
#include "libgsis/ini/syntax.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

void keys_begin(KeyReader *reader, Section *section)
{
    reader->section = section;
    reader->known_count = 0;
    char *name = section->name ? quote_name(section->name) : NULL;
    (void)fprintf(reader->text, "\n[%s%s%s]\n", section->kind, name ? " " : "", name ? name : "");
    free(name);
}

static bool is_known(const KeyReader *reader, const char *key)
{
    for (int k = 0; k < reader->known_count; k++)
        if (strcmp(reader->known[k], key) == 0)
            return true;
    return false;
}

static void make_known(KeyReader *reader, const char *key)
{
    if (!is_known(reader, key) && reader->known_count < MAX_KNOWN_KEYS)
        reader->known[reader->known_count++] = key;
}

void keys_end(KeyReader *reader)
{
    for (int k = 0; k < reader->section->entry_count; k++) {
        const KeyEntry *entry = &reader->section->entries[k];
        if (entry->origin == FROM_DEFAULT || is_known(reader, entry->key))
            continue;
        if (reader->document->error_count >= MAX_LISTED_ERRORS)
            return;
        char *advice = suggest_word(entry->key, reader->known, reader->known_count);
        document_error(reader->document, entry->line, "%sunknown key \"%.80s\" in [%s]; %s",
                       entry->origin == FROM_OVERRIDE ? "--set: " : "", entry->key,
                       reader->section->kind, advice);
        free(advice);
    }
}

const KeyEntry *key_entry(KeyReader *reader, const char *key, const char *fallback)
{
    Section *section = reader->section;
    make_known(reader, key);
    if (fallback && *fallback)
        section_default(section, key, fallback);
    const KeyEntry *entry = section_find(section, key);
    if (!entry && !fallback)
        document_error(reader->document, section->line, "[%s%s%.80s] needs the key %s",
                       section->kind, section->name ? " " : "", section->name ? section->name : "",
                       key);
    if (entry && !*entry->value) {
        document_error(reader->document, entry->line, "%s%s has no value",
                       entry->origin == FROM_OVERRIDE ? "--set " : "", key);
        return NULL;
    }
    return entry;
}

char *key_range_problem(double value, KeyRange range)
{
    const char *unit = quantity_unit(range.quantity);
    if (value <= 0 && range.least > 0)
        return string_format("this must be above 0%s%s", *unit ? " " : "", unit);
    if (!(value >= range.least && value <= range.most))
        return string_format("this must lie between %g and %g%s%s", range.least, range.most,
                             *unit ? " " : "", unit);
    return NULL;
}

typedef struct {
    int fewest, most;
    bool whole;
} Shape;

/* A count written as 10.000 is hardly meant as ten. */
static bool has_point_of_thousands(const char *text)
{
    const char *point = strchr(text, '.');
    return point && strcmp(point, ".000") == 0;
}

/* "100,5" is a vector of two numbers, but one who writes decimal commas means something else. */
static void warn_of_decimal_comma(const Document *document, const KeyEntry *entry, Numbers numbers)
{
    const char *comma = strchr(entry->value, ',');
    if (numbers.count == 2 && numbers.at[1] != 0 && comma && comma > entry->value &&
        isdigit((unsigned char)comma[-1]) && isdigit((unsigned char)comma[1]) &&
        !strpbrk(entry->value, ".(["))
        warning("%s: %s = %s is read as two numbers, not as one with a decimal comma; write a "
                "space between the numbers",
                document->path, entry->key, entry->value);
}

/* No numbers if the entry is absent or wrong. */
static Numbers read_numbers(KeyReader *reader, const KeyEntry *entry, KeyRange range, Shape shape)
{
    Numbers numbers = {0};
    if (!entry)
        return numbers;
    char *problem = numbers_read(entry->value, range.quantity, shape.fewest, shape.most,
                                 &reader->scales, &numbers);
    for (int k = 0; !problem && k < numbers.count; k++)
        problem = shape.whole && numbers.at[k] != floor(numbers.at[k])
                      ? string_copy("this must be a whole number")
                      : key_range_problem(numbers.at[k], range);
    if (!problem && shape.whole && has_point_of_thousands(entry->value))
        problem = string_copy("the point is ambiguous; write no separator of thousands");
    if (problem) {
        entry_error(reader->document, entry, "%s", problem);
        free(problem);
        return (Numbers){0};
    }
    if (range.quantity != QUANTITY_PLAIN)
        warn_of_decimal_comma(reader->document, entry, numbers);
    (void)fprintf(reader->text, "%s =", entry->key);
    for (int k = 0; k < numbers.count; k++)
        (void)fprintf(reader->text, " %s", number_text(numbers.at[k]).text);
    (void)fprintf(reader->text, "\n");
    return numbers;
}

bool key_number(KeyReader *reader, const char *key, const char *fallback, KeyRange range,
                double *value)
{
    const Numbers numbers =
        read_numbers(reader, key_entry(reader, key, fallback), range, (Shape){1, 1, false});
    if (numbers.count > 0)
        *value = numbers.at[0];
    return numbers.count > 0;
}

bool key_integer(KeyReader *reader, const char *key, const char *fallback, int least, int most,
                 int *value)
{
    const Numbers numbers =
        read_numbers(reader, key_entry(reader, key, fallback),
                     (KeyRange){QUANTITY_PLAIN, least, most}, (Shape){1, 1, true});
    if (numbers.count > 0)
        *value = (int)numbers.at[0];
    return numbers.count > 0;
}

int key_integers(KeyReader *reader, const char *key, int least, int most, int values[3])
{
    const Numbers numbers =
        read_numbers(reader, key_entry(reader, key, KEY_OPTIONAL),
                     (KeyRange){QUANTITY_PLAIN, least, most}, (Shape){1, 3, true});
    for (int k = 0; k < numbers.count; k++)
        values[k] = (int)numbers.at[k];
    return numbers.count;
}

int key_vector(KeyReader *reader, const char *key, const char *fallback, int fewest, KeyRange range,
               Vec3 *value)
{
    const Numbers numbers =
        read_numbers(reader, key_entry(reader, key, fallback), range, (Shape){fewest, 3, false});
    if (numbers.count > 0)
        *value = vec3(numbers.at[0], numbers.at[1], numbers.at[2]);
    return numbers.count;
}

bool key_direction(KeyReader *reader, const char *key, const char *fallback, Vec3 *unit)
{
    Vec3 given = {0};
    if (!key_vector(reader, key, fallback, 2, (KeyRange){QUANTITY_PLAIN, -1e12, 1e12}, &given))
        return false;
    const double length = vec3_norm(given);
    if (length < 1e-100) {
        entry_error(reader->document, section_find(reader->section, key),
                    "a direction cannot be zero");
        return false;
    }
    *unit = vec3(given.x / length, given.y / length, given.z / length);
    return true;
}

int key_choice(KeyReader *reader, const char *key, const char *fallback, const char *const *choices)
{
    const KeyEntry *entry = key_entry(reader, key, fallback);
    if (!entry)
        return -1;
    char *word = fold_words(entry->value, '-');
    int k = 0;
    while (choices[k] && strcmp(choices[k], word) != 0)
        k++;
    if (choices[k]) {
        (void)fprintf(reader->text, "%s = %s\n", key, choices[k]);
    } else {
        char *advice = suggest_word(word, choices, k);
        entry_error(reader->document, entry, "unknown value; %s", advice);
        free(advice);
    }
    free(word);
    return choices[k] ? k : -1;
}

bool key_switch(KeyReader *reader, const char *key, const char *fallback)
{
    static const char *const words[] = {"yes", "no", "true", "false", "on", "off", "1", "0", NULL};
    return key_choice(reader, key, fallback, words) % 2 == 0;
}

int key_one_of(KeyReader *reader, const char *const *keys)
{
    int chosen = -1;
    const KeyEntry *winner = NULL;
    for (int k = 0; keys[k]; k++) {
        make_known(reader, keys[k]);
        const KeyEntry *entry = section_find(reader->section, keys[k]);
        if (entry && winner && entry->origin == winner->origin)
            entry_error(reader->document, entry->line < winner->line ? winner : entry,
                        "give only one of %s and %s", winner->key, entry->key);
        if (entry && (!winner || entry->origin > winner->origin)) {
            winner = entry;
            chosen = k;
        }
    }
    return chosen;
}

void key_refuse(KeyReader *reader, const char *key, const char *cause)
{
    const KeyEntry *entry = section_find(reader->section, key);
    const KeyEntry *reason = section_find(reader->section, cause);
    if (!entry || is_known(reader, key))
        return;
    if (reason && entry->origin != FROM_DEFAULT && entry->origin >= reason->origin)
        entry_error(reader->document, entry, "this key does not go with %s = %.80s", cause,
                    reason->value);
    section_remove(reader->section, key);
}
