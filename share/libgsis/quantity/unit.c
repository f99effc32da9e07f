#include "libgsis/quantity/unit.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Factors are multiplied as long doubles, so that cm^2 comes out as the double nearest 1e-4. */
#define DALTON 1.66053906660e-27L
#define ATMOSPHERE 101325.0L
#define ICE_POINT 273.15
#define HALF_TURN 3.14159265358979323846264338L

/* Molecules in a cubic metre at 0 degC and 1 atm, and in a mole, such that g/mol is one dalton. */
#define LOSCHMIDT (ATMOSPHERE / (1.380649e-23L * 273.15L))
#define AVOGADRO (1e-3L / DALTON)

enum { HIGHEST_POWER = 9 };

const char *const SCALE_NAMES[NAMED_SCALES] = {"L", "rho0", "n0", "T0", "p0", "c0", "Q0", "u0"};

typedef enum { FIXED, PREFIXED, SCALED } SymbolKind;

typedef struct {
    long double factor;
    const char *name;
    int powers[POWER_COUNT];
    SymbolKind kind;
    UnitScale scale; /* which multiplies the factor, if SCALED */
    double offset;
} Symbol;

// clang-format off
static const Symbol SYMBOLS[] = {
    /* factor           name       m  kg   s   K rad */
    {1,                 "m",     { 1},                .kind = PREFIXED},
    {0.0254L,           "in",    { 1},                .kind = FIXED},
    {0.3048L,           "ft",    { 1},                .kind = FIXED},
    {1e-3L,             "l",     { 3},                .kind = PREFIXED},
    {1e-3L,             "g",     { 0,  1},            .kind = PREFIXED},
    {DALTON,            "u",     { 0,  1},            .kind = FIXED},
    {DALTON,            "amu",   { 0,  1},            .kind = FIXED},
    {DALTON,            "Da",    { 0,  1},            .kind = FIXED},
    {AVOGADRO,          "mol",   { 0},                .kind = PREFIXED},
    {1,                 "s",     { 0,  0,  1},        .kind = PREFIXED},
    {60,                "min",   { 0,  0,  1},        .kind = FIXED},
    {3600,              "h",     { 0,  0,  1},        .kind = FIXED},
    {1,                 "K",     { 0,  0,  0,  1},    .kind = FIXED},
    {1,                 "degC",  { 0,  0,  0,  1},    .offset = ICE_POINT},
    {1,                 "C",     { 0,  0,  0,  1},    .offset = ICE_POINT},
    {5.0L / 9,          "degF",  { 0,  0,  0,  1},    .offset = 459.67},
    {1,                 "rad",   { 0,  0,  0,  0, 1}, .kind = FIXED},
    {HALF_TURN / 180,   "deg",   { 0,  0,  0,  0, 1}, .kind = FIXED},
    {HALF_TURN / 30,    "rpm",   { 0,  0, -1,  0, 1}, .kind = FIXED},
    {2 * HALF_TURN,     "Hz",    { 0,  0, -1,  0, 1}, .kind = PREFIXED},
    {1,                 "N",     { 1,  1, -2},        .kind = PREFIXED},
    {1,                 "J",     { 2,  1, -2},        .kind = PREFIXED},
    {1,                 "W",     { 2,  1, -3},        .kind = PREFIXED},
    {1,                 "Pa",    {-1,  1, -2},        .kind = PREFIXED},
    {1e5L,              "bar",   {-1,  1, -2},        .kind = PREFIXED},
    {ATMOSPHERE / 760,  "Torr",  {-1,  1, -2},        .kind = PREFIXED},
    {ATMOSPHERE / 760,  "torr",  {-1,  1, -2},        .kind = PREFIXED},
    {ATMOSPHERE,        "atm",   {-1,  1, -2},        .kind = FIXED},
    {6894.757293168L,   "psi",   {-1,  1, -2},        .kind = FIXED},
    {1e-3L,             "cP",    {-1,  1, -1},        .kind = FIXED},
    {LOSCHMIDT / 60e6L, "sccm",  { 0,  1, -1},        SCALED, .scale = SCALE_MOLECULE},
    {LOSCHMIDT / 60e3L, "slm",   { 0,  1, -1},        SCALED, .scale = SCALE_MOLECULE},
    {1,                 "L",     { 1},                SCALED, .scale = SCALE_L},
    {1,                 "rho0",  {-3,  1},            SCALED, .scale = SCALE_RHO0},
    {1,                 "n0",    {-3},                SCALED, .scale = SCALE_N0},
    {1,                 "T0",    { 0,  0,  0,  1},    SCALED, .scale = SCALE_T0},
    {1,                 "p0",    {-1,  1, -2},        SCALED, .scale = SCALE_P0},
    {1,                 "c0",    { 1,  0, -1},        SCALED, .scale = SCALE_C0},
    {1,                 "Q0",    { 0,  1, -3},        SCALED, .scale = SCALE_Q0},
    {1,                 "u0",    { 1,  0, -1},        SCALED, .scale = SCALE_U0},
};
// clang-format on

static const char PREFIXES[] = "numchkM";
static const long double PREFIX_FACTORS[] = {1e-9L, 1e-6L, 1e-3L, 1e-2L, 1e2L, 1e3L, 1e6L};

static UnitText in_ascii(const char *text, const char *dropped)
{
    static const char *const spellings[][2] = {
        {"\t", " "},       {"\u00b7", " "},   {"\u00b2", "2"},    {"\u00b3", "3"},
        {"\u00b9", "1"},   {"\u207b", "-"},   {"\u00b5", "u"},    {"\u03bc", "u"},
        {"\u00b0", "deg"}, {"\u00ba", "deg"}, {"\u2103", "degC"},
    };
    const size_t count = sizeof spellings / sizeof *spellings;
    UnitText result = {{0}};
    for (size_t used = 0; *text;) {
        if (used + sizeof "degC" > sizeof result.text)
            return (UnitText){"?"};
        size_t k = 0;
        while (k < count && strncmp(text, spellings[k][0], strlen(spellings[k][0])) != 0)
            k++;
        const char *plain = k < count ? spellings[k][1] : text;
        const size_t length = k < count ? strlen(plain) : 1;
        if (!strchr(dropped, *plain)) {
            memcpy(result.text + used, plain, length);
            used += length;
        }
        text += k < count ? strlen(spellings[k][0]) : 1;
    }
    return result;
}

UnitText unit_squeezed(const char *text)
{
    return in_ascii(text, " ^*().");
}

static const Symbol *find_symbol(const char *name, size_t length)
{
    for (size_t k = 0; k < sizeof SYMBOLS / sizeof *SYMBOLS; k++)
        if (strlen(SYMBOLS[k].name) == length && strncmp(SYMBOLS[k].name, name, length) == 0)
            return &SYMBOLS[k];
    return NULL;
}

typedef struct {
    const char *at;
    const UnitScales *scales;
    bool wrong, scaled, scale_unknown;
    int symbols;
    double offset; /* of the last symbol */
} UnitReader;

typedef struct {
    long double factor;
    int powers[POWER_COUNT];
} Product;

/* A whole symbol goes before a prefix: min is the minute. */
static Product read_symbol(UnitReader *reader)
{
    const char *name = reader->at;
    while (isalpha((unsigned char)*reader->at))
        reader->at++;
    reader->at += *reader->at == '0';
    const size_t length = (size_t)(reader->at - name);
    const Symbol *symbol = find_symbol(name, length);
    const char *prefix = !symbol && length > 1 ? strchr(PREFIXES, *name) : NULL;
    if (prefix)
        symbol = find_symbol(name + 1, length - 1);
    if (!symbol || (prefix && symbol->kind != PREFIXED)) {
        reader->wrong = true;
        return (Product){.factor = 1};
    }
    Product product = {.factor = symbol->factor * (prefix ? PREFIX_FACTORS[prefix - PREFIXES] : 1)};
    memcpy(product.powers, symbol->powers, sizeof product.powers);
    if (symbol->kind == SCALED) {
        const double scale = reader->scales ? reader->scales->at[symbol->scale] : 0;
        product.factor *= scale == 0 ? 1 : scale;
        reader->scale_unknown = reader->scale_unknown || scale == 0;
        reader->scaled = true;
    }
    reader->symbols++;
    reader->offset = symbol->offset;
    return product;
}

/* ^2, 2, ^-3 or -3; 1 if there is none. */
static int read_power(UnitReader *reader)
{
    const char *start = reader->at + (*reader->at == '^');
    if (!isdigit((unsigned char)start[*start == '-']))
        return 1;
    char *end = NULL;
    const long power = strtol(start, &end, 10);
    reader->at = end;
    if (power != 0 && power >= -HIGHEST_POWER && power <= HIGHEST_POWER)
        return (int)power;
    reader->wrong = true;
    return 1;
}

static Product read_product(UnitReader *reader);

static Product read_factor(UnitReader *reader)
{
    if (strncmp(reader->at, "1/", 2) == 0) {
        reader->at++;
        return (Product){.factor = 1};
    }
    if (*reader->at != '(')
        return read_symbol(reader);
    reader->at++;
    const Product product = read_product(reader);
    if (*reader->at == ')')
        reader->at++;
    else
        reader->wrong = true;
    return product;
}

/* Up to a closing bracket or the end. */
static Product read_product(UnitReader *reader)
{
    Product product = {.factor = 1};
    int sign = 1;
    reader->at += strspn(reader->at, " ");
    do {
        if (*reader->at == '/') {
            sign = -1;
            reader->at += 1 + strspn(reader->at + 1, " ");
        }
        const Product next = read_factor(reader);
        const int power = sign * read_power(reader);
        product.factor *= powl(next.factor, power);
        for (int k = 0; k < POWER_COUNT; k++) {
            product.powers[k] += power * next.powers[k];
            reader->wrong = reader->wrong || abs(product.powers[k]) > HIGHEST_POWER;
        }
        reader->at += strspn(reader->at, " *.");
    } while (!reader->wrong && *reader->at && *reader->at != ')');
    return reader->wrong ? (Product){.factor = 1} : product;
}

bool unit_parse(const char *text, const UnitScales *scales, Unit *unit)
{
    const UnitText plain = in_ascii(text, "");
    UnitReader reader = {.at = plain.text, .scales = scales};
    const Product product = read_product(&reader);
    const bool lone = reader.symbols == 1 && product.powers[POWER_TEMPERATURE] == 1;
    *unit = (Unit){.factor = reader.scale_unknown ? 0 : (double)product.factor,
                   .offset = lone ? reader.offset : 0,
                   .scaled = reader.scaled};
    memcpy(unit->powers, product.powers, sizeof unit->powers);
    return !reader.wrong && !*reader.at && isnormal((double)product.factor);
}

bool units_are_alike(const Unit *a, const Unit *b)
{
    return memcmp(a->powers, b->powers, sizeof a->powers) == 0;
}
