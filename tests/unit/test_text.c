/* Encodings, spellings of numbers, and "did you mean". */
#include "libgsis/base/text.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

#define BYTES(literal) ((Bytes){(char[]){literal}, sizeof(literal) - 1})

static void assert_decodes(Bytes bytes, const char *expected)
{
    char *text = text_decode("test", bytes);
    assert_string_equal(text, expected);
    free(text);
}

static void every_encoding_gives_the_same_text(void **state)
{
    (void)state;
    const char *expected = "x=\u00e9\ny";
    assert_decodes(BYTES("x=\xc3\xa9\ny"), expected);
    assert_decodes(BYTES("\xef\xbb\xbfx=\xc3\xa9\r\ny"), expected);
    assert_decodes(BYTES("x=\xe9\ry\x1a"), expected);
    assert_decodes(BYTES("\xff\xfex\0=\0\xe9\0\r\0\n\0y\0"), expected);
    assert_decodes(BYTES("\xfe\xff\0x\0=\0\xe9\0\n\0y"), expected);
    assert_decodes(BYTES("x\0=\0\xe9\0\n\0y\0"), expected);
    assert_decodes(BYTES("\xff\xfe\0\0x\0\0\0"), "x");
    assert_decodes(BYTES("\u22121\u00a0m"), "-1 m");
    assert_decodes(BYTES(""), "");
}

static void numbers_are_read_in_every_spelling(void **state)
{
    (void)state;
    static const struct {
        const char *text;
        double value;
    } numbers[] = {
        {"1.0D-5", 1e-5}, {" +.5 ", 0.5},        {"5.", 5},        {"-2E+3", -2e3},
        {"1d3", 1e3},     {"1.5-100", 1.5e-100}, {"007.25", 7.25},
    };
    for (size_t k = 0; k < sizeof numbers / sizeof *numbers; k++) {
        double value = 0;
        assert_true(number_parse(numbers[k].text, &value));
        assert_true(value == numbers[k].value);
    }
    static const char *const others[] = {"",      ".",  "-",   "nan",   "inf", "0x10",
                                         "1e999", "1e", "1 2", "1.2.3", "1,5", "10-100"};
    for (size_t k = 0; k < sizeof others / sizeof *others; k++) {
        double value = 0;
        assert_false(number_parse(others[k], &value));
    }
}

static void written_numbers_read_back_exactly(void **state)
{
    (void)state;
    assert_string_equal(number_text(0.1).text, "0.1");
    double value = 1e-200;
    for (int k = 0; k < 1000; k++) {
        double back = 0;
        value *= -2.3456789;
        assert_true(number_parse(number_text(value).text, &back));
        assert_true(back == value);
    }
}

static void only_a_near_word_is_suggested(void **state)
{
    (void)state;
    static const char *const keys[] = {"temperature", "knudsen", "mach", "type"};
    assert_string_equal(text_closest("temprature", keys, 4), "temperature");
    assert_string_equal(text_closest("Kn", keys, 4), "knudsen");
    assert_string_equal(text_closest("mach_number", keys, 4), "mach");
    assert_string_equal(text_closest("tpye", keys, 4), "type");
    assert_null(text_closest("colour", keys, 4));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_encoding_gives_the_same_text),
        cmocka_unit_test(numbers_are_read_in_every_spelling),
        cmocka_unit_test(written_numbers_read_back_exactly),
        cmocka_unit_test(only_a_near_word_is_suggested),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
