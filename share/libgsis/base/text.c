/* Reading and decoding of text files. Their words and numbers are in text_words.c. */
#include "libgsis/base/text.h"

#include "libgsis/base/memory.h"

#include <errno.h>
#include <fcntl.h>
#include <iconv.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <zlib.h>

enum { READ_CHUNK = 1 << 16, SNIFF_LENGTH = 512, DOS_END_OF_FILE = 0x1a };

const char *text_source_name(const char *path)
{
    return strcmp(path, "-") == 0 ? "standard input" : path;
}

static gzFile open_source(const char *path)
{
    const int descriptor =
        strcmp(path, "-") == 0 ? dup(STDIN_FILENO) : open(path, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0)
        fail(STATUS_BAD_INPUT, "cannot open %s: %s", text_source_name(path), strerror(errno));
    gzFile file = gzdopen(descriptor, "rb");
    if (!file)
        fail(STATUS_SYSTEM, "out of memory while opening %s", text_source_name(path));
    return file;
}

Bytes bytes_read(const char *path, size_t limit)
{
    const char *name = text_source_name(path);
    gzFile file = open_source(path);
    Bytes bytes = {0};
    size_t capacity = 0;
    int length = 0;
    do {
        if (bytes.size + READ_CHUNK >= capacity) {
            capacity += capacity / 2 + READ_CHUNK + 1;
            bytes.data = reallocate(bytes.data, capacity, 1);
        }
        length = gzread(file, bytes.data + bytes.size, READ_CHUNK);
        bytes.size += length > 0 ? (size_t)length : 0;
        if (bytes.size > limit)
            fail(STATUS_BAD_INPUT, "%s is %slarger than the limit of %zu bytes for this input",
                 name, bytes_are_hdf5(bytes) ? "an HDF5 file, not text, and " : "", limit);
    } while (length > 0);

    int problem = Z_OK;
    (void)gzerror(file, &problem);
    if (problem == Z_ERRNO)
        fail(STATUS_BAD_INPUT, "cannot read %s: %s", name, strerror(errno));
    if (problem != Z_OK)
        fail(STATUS_BAD_INPUT, "%s is a truncated or damaged gzip file", name);
    (void)gzclose(file);
    bytes.data[bytes.size] = '\0';
    return bytes;
}

static bool starts_with(Bytes bytes, const char *mark, size_t length)
{
    return bytes.size >= length && memcmp(bytes.data, mark, length) == 0;
}

bool bytes_are_hdf5(Bytes bytes)
{
    return starts_with(bytes, HDF5_SIGNATURE, strlen(HDF5_SIGNATURE));
}

/* Without a byte-order mark, UTF-16 shows in the zero halves of its Latin letters. */
static const char *marked_encoding(Bytes bytes)
{
    if (starts_with(bytes, "\xff\xfe\0\0", 4) || starts_with(bytes, "\0\0\xfe\xff", 4))
        return "UTF-32";
    if (starts_with(bytes, "\xff\xfe", 2) || starts_with(bytes, "\xfe\xff", 2))
        return "UTF-16";
    const size_t length = bytes.size < SNIFF_LENGTH ? bytes.size : SNIFF_LENGTH;
    size_t zeros[2] = {0, 0};
    for (size_t i = 0; i < length; i++)
        zeros[i % 2] += bytes.data[i] == '\0';
    if (zeros[1] > length / 4 && zeros[0] <= zeros[1] / 8)
        return "UTF-16LE";
    if (zeros[0] > length / 4 && zeros[1] <= zeros[0] / 8)
        return "UTF-16BE";
    return NULL;
}

/* The result's data is NULL if the bytes are not in that encoding. */
static Bytes to_utf8(Bytes bytes, const char *encoding)
{
    iconv_t converter = iconv_open("UTF-8", encoding);
    if (converter == (iconv_t)-1) // NOLINT(performance-no-int-to-ptr): iconv's sign of failure
        fail(STATUS_SYSTEM, "this system cannot convert text from %s", encoding);
    const size_t capacity = strcmp(encoding, "UTF-8") == 0 ? bytes.size : 3 * bytes.size;
    Bytes result = {.data = NEW(char, capacity + 1)};
    char *end = result.data;
    size_t room = capacity;
    const size_t status = iconv(converter, &bytes.data, &bytes.size, &end, &room);
    (void)iconv_close(converter);
    if (status == (size_t)-1) {
        free(result.data);
        return (Bytes){0};
    }
    result.size = capacity - room;
    return result;
}

static bool is_binary(Bytes text)
{
    for (size_t i = 0; i < text.size; i++) {
        const unsigned char c = (unsigned char)text.data[i];
        if (c < ' ' && (c < '\t' || c > '\r'))
            return true;
    }
    return false;
}

/* Replaces characters that look like plain ones, or like nothing, and unifies line ends. */
static void simplify(char *text)
{
    static const struct {
        const char *from;
        char to;
    } plain[] = {
        {"\r\r\n", '\n'}, {"\r\n", '\n'},  {"\r", '\n'},    {"\f", ' '},
        {"\v", ' '},      {"\u00a0", ' '}, {"\u202f", ' '}, {"\u2009", ' '},
        {"\u3000", ' '},  {"\u2212", '-'}, {"\ufeff", 0},   {"\u200b", 0},
    };
    const size_t count = sizeof plain / sizeof *plain;
    char *out = text;
    for (const char *in = text; *in;) {
        size_t k = *in >= ' ' && *in <= '~' ? count : 0;
        while (k < count && strncmp(in, plain[k].from, strlen(plain[k].from)) != 0)
            k++;
        if (k == count) {
            *out++ = *in++;
            continue;
        }
        if (plain[k].to)
            *out++ = plain[k].to;
        in += strlen(plain[k].from);
    }
    *out = '\0';
}

_Noreturn static void refuse_binary(const char *name, Bytes bytes)
{
    if (bytes_are_hdf5(bytes))
        fail(STATUS_BAD_INPUT, "%s is an HDF5 file, where a text file is needed", name);
    if (starts_with(bytes, "PK\3\4", 4) || starts_with(bytes, "\xd0\xcf\x11\xe0", 4))
        fail(STATUS_BAD_INPUT,
             "%s is a spreadsheet, a document or a zip archive; save it as plain text or CSV",
             name);
    fail(STATUS_BAD_INPUT, "%s is not a text file, or is a damaged one", name);
}

char *text_decode(const char *name, Bytes bytes)
{
    const char *encoding = marked_encoding(bytes);
    Bytes text = to_utf8(bytes, encoding ? encoding : "UTF-8");
    const bool guessed = !text.data && !encoding;
    if (guessed) {
        const size_t mark = starts_with(bytes, "\ufeff", 3) ? 3 : 0;
        const Bytes rest = {bytes.data + mark, bytes.size - mark};
        text = to_utf8(rest, "WINDOWS-1252");
        if (!text.data)
            text = to_utf8(rest, "ISO-8859-1");
    }
    if (text.data && text.size > 0 && text.data[text.size - 1] == DOS_END_OF_FILE)
        text.data[--text.size] = '\0';
    if (!text.data || is_binary(text)) {
        free(text.data);
        refuse_binary(name, bytes);
    }
    if (guessed)
        warning("%s is not UTF-8, so it is read as Windows-1252; if names come out wrong, save it "
                "as UTF-8",
                name);
    simplify(text.data);
    return text.data;
}
