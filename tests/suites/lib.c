/* lib/: encodings, escapes, numbers, JSON, the map, Ctrl-C, and writing a file safely. */
#include "tests/suites/suites.h"

#include <signal.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "lib/command.h"
#include "lib/file.h"
#include "lib/json.h"
#include "lib/number.h"
#include "lib/terminal.h"
#include "lib/text.h"

#define BYTES(text) text, sizeof(text) - 1

static const struct {
    const char *bytes;
    size_t length;
    const char *text, *error;
} encodings[] = {
    {BYTES("a\r\nb\rc\n"), "a\nb\nc\n", NULL},
    {BYTES("\xef\xbb\xbf×"), "×", NULL},
    {BYTES("\xd7\x80\n"), "\xd7\x80\n", NULL},
    {BYTES("\xd7\n\x80"), "×\n€", NULL},
    {BYTES("\xff\xfe"
           "a\0\r\0\n\0\xd7\0"),
     "a\n×", NULL},
    {BYTES("\0a\0\xd7"), "a×", NULL},
    {BYTES("\xff\xfe\0\0"
           "a\0\0\0"),
     "a", NULL},
    {BYTES("<?xml encoding='ISO-8859-2'?>\xb1"), "<?xml encoding='ISO-8859-2'?>ą", NULL},
    {BYTES("<?xml encoding='UTF-8'?>\xe9"), "<?xml encoding='UTF-8'?>é", NULL},
    {BYTES("<?xml encoding='latin1'?>é"), "<?xml encoding='latin1'?>é", NULL},
    {BYTES("\x93"
           "CAF\xc9\x94"),
     "“CAFÉ”", NULL},
    {BYTES("<?xml encoding='none'?>\xe9"), NULL, "unknown encoding"},
    {BYTES("é\n\xe9"), NULL, "ambiguous"},
    {BYTES("abc\x81"), NULL, "neither UTF-8 nor Windows-1252"},
    {BYTES("abc\0"), NULL, "not a text file"},
    {BYTES("\xff\xfe"
           "a\0b"),
     NULL, "not valid UTF-16LE"},
};

START_TEST(decoding)
{
    struct buffer text = {0};
    struct error error = {.line = 0};
    buffer_bytes(&text, encodings[_i].bytes, encodings[_i].length);
    ck_assert_int_eq(decode_text(&text, "test", &(struct legacy){0}, &error), !encodings[_i].error);
    if (encodings[_i].error)
        ASSERT_HAS(error.message, encodings[_i].error);
    else
        ck_assert_str_eq(text.bytes, encodings[_i].text);
    buffer_free(&text);
}
END_TEST

START_TEST(escapes)
{
    static const char text[] = "\"\\</é\033\xc2\x9b\xff";
    struct buffer out = {0};
    json_string(&(struct json){.out = &out}, NULL, text);
    ck_assert_str_eq(buffer_text(&out), "\"\\\"\\\\\\u003c/é\\u001b\\u009b\\ufffd\"");
    out.length = 0;
    buffer_markup(&out, text);
    ck_assert_str_eq(buffer_text(&out), "&#34;\\&#60;/&#233;&#65533;&#155;&#65533;");
    out.length = 0;
    buffer_visible(&out, text);
    ck_assert_str_eq(buffer_text(&out), "\"\\</é\\u{1b}\\u{9b}\\u{fffd}");
    buffer_free(&out);
}
END_TEST

START_TEST(numbers)
{
    struct buffer out = {0};
    uint64_t number = 0;
    buffer_add(&out, GROUPED((count_t)UINT64_MAX + 1));
    buffer_char(&out, ' ');
    buffer_add(&out, QUANTITY(1000, "card"));
    ck_assert_str_eq(buffer_text(&out), "18,446,744,073,709,551,616 1,000 cards");
    ck_assert(text_number(" 42\n", 42, &number) && number == 42);
    ck_assert(!text_number("43", 42, &number));
    ck_assert(!text_number("-1", 42, &number));
    ck_assert(!text_number("18446744073709551658", 42, &number));
    buffer_free(&out);
}
END_TEST

/* `rest` is what is left unread. A NULL count means that none is found. */
static const struct {
    const char *text, *count, *rest;
} counts[] = {
    {"007", "7", ""},
    {"1,000,000", "1000000", ""},
    {"12_345:", "12345", ":"},
    {"1e12", "1000000000000", ""},
    {"2.50E+3", "2500", ""},
    {"1.10e1", "11", ""},
    {"10^21", "1000000000000000000000", ""},
    {"2^10", "1024", ""},
    {"1,5", "1", ",5"},
    {"0,500", "0", ",500"},
    {"1000,000", "1000", ",000"},
    {"1,0000", "1", ",0000"},
    {"1.000", NULL, "1.000"},
    {"1.25e1", NULL, "1.25e1"},
    {"1e-3", NULL, "1e-3"},
    {"1e", NULL, "1e"},
    {"e3", NULL, "e3"},
    {"1.5^2", NULL, "1.5^2"},
    {"10^99999999999999999999", NULL, "10^99999999999999999999"},
};

START_TEST(counts_as_people_type_them)
{
    const char *text = counts[_i].text;
    char digits[40];
    mpz_t count;
    mpz_init_set_si(count, -1);
    ck_assert_int_eq(number_read_count(&text, count), counts[_i].count != NULL);
    ck_assert_str_eq(mpz_get_str(digits, 10, count), counts[_i].count ? counts[_i].count : "-1");
    ck_assert_str_eq(text, counts[_i].rest);
    mpz_clear(count);
}
END_TEST

START_TEST(ratios_round_to_tenths)
{
    struct buffer out = {0};
    buffer_add(&out, RATIO(1, 4));
    buffer_char(&out, ' ');
    buffer_add(&out, RATIO(1, 3));
    buffer_char(&out, ' ');
    buffer_add(&out, RATIO(99999, 100));
    ck_assert_str_eq(buffer_text(&out), "0.3 0.3 1,000.0");
    buffer_free(&out);
}
END_TEST

START_TEST(json_places_its_commas)
{
    static const char *const expected[] = {
        "{\"empty\": [], \"7\": [-1, {}, \n\"18446744073709551616\", false], \"last\": true}",
        "{\"empty\":[],\"7\":[-1,{},\n\"18446744073709551616\",false],\"last\":true}",
    };
    for (size_t i = 0; i < COUNT_OF(expected); i++) {
        struct buffer out = {0};
        struct json json = {.out = &out, .compact = i == 1};
        json_begin_object(&json, NULL);
        json_begin_array(&json, "empty");
        json_end_array(&json);
        json_begin_array(&json, json_number_key(7).text);
        json_signed(&json, NULL, -1);
        json_begin_object(&json, NULL);
        json_end_object(&json);
        json_break_line(&json);
        json_quoted_unsigned(&json, NULL, (count_t)UINT64_MAX + 1);
        json_bool(&json, NULL, false);
        json_end_array(&json);
        json_bool(&json, "last", true);
        json_end_object(&json);
        ck_assert_str_eq(buffer_text(&out), expected[i]);
        buffer_free(&out);
    }
}
END_TEST

START_TEST(keys_keep_their_first_number)
{
    struct map map = {0};
    for (uint32_t i = 0; i < 1000; i++)
        ck_assert_uint_eq(map_add(&map, &i, sizeof i, i + 7), i + 7);
    for (uint32_t i = 0; i < 1000; i++)
        ck_assert_uint_eq(map_add(&map, &i, sizeof i, 0), i + 7);
    ck_assert_uint_eq(map_find(&map, "x", 1), MAP_ABSENT);
    map_free(&map);
}
END_TEST

static const int ending_signals[] = {SIGINT, SIGTERM, SIGHUP, SIGALRM, SIGUSR1, SIGUSR2};
static volatile sig_atomic_t ending_signal;

static void raise_ending_signal(int number)
{
    (void)number;
    raise(ending_signal);
}

/* A limit on the size of files makes the signal come in the middle of the writing. */
static _Noreturn void write_until_signal(const char *path, int number)
{
    struct buffer contents = {0};
    struct error error = {.line = 0};
    buffer_add(&contents, "longer than the limit");
    ending_signal = number;
    signal(number, SIG_DFL);
    signal(SIGXFSZ, raise_ending_signal);
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){4, 4});
    file_write(path, &contents, &error);
    _exit(0);
}

START_TEST(a_signal_leaves_the_old_file_and_no_draft)
{
    char folder[] = "drafts-XXXXXX";
    char path[sizeof folder + sizeof "/deck.ae"];
    struct buffer text = {0};
    struct error error = {.line = 0};
    ck_assert_ptr_nonnull(mkdtemp(folder));
    snprintf(path, sizeof path, "%s/deck.ae", folder);
    buffer_add(&text, "old");
    ck_assert(file_write(path, &text, &error));
    buffer_free(&text);

    const pid_t writer = fork();
    if (writer == 0)
        write_until_signal(path, ending_signals[_i]);
    int status = 0;
    ck_assert_int_eq(waitpid(writer, &status, 0), writer);
    ck_assert(WIFSIGNALED(status) && WTERMSIG(status) == ending_signals[_i]);

    struct buffer kept = {0};
    ck_assert(file_read(path, 100, &kept, &error));
    ck_assert_str_eq(kept.bytes, "old");
    buffer_free(&kept);
    ck_assert_int_eq(unlink(path), 0);
    ck_assert_msg(rmdir(folder) == 0, "a draft is left in %s", folder);
}
END_TEST

/* timeout(1) signals the command and then its group, and the work may stop between the two. */
START_TEST(a_signal_sent_twice_only_stops_the_work)
{
    const pid_t worker = fork();
    if (worker == 0) {
        interrupt_catch();
        raise(SIGINT);
        interrupt_release();
        raise(SIGINT);
        _exit(interrupted() ? STATUS_INTERRUPTED : STATUS_DONE);
    }
    int status = 0;
    ck_assert_int_eq(waitpid(worker, &status, 0), worker);
    ck_assert(WIFEXITED(status) && WEXITSTATUS(status) == STATUS_INTERRUPTED);
}
END_TEST

void lib_tests(TCase *tests)
{
    tcase_add_test(tests, a_signal_sent_twice_only_stops_the_work);
    ADD_TABLE_TEST(tests, a_signal_leaves_the_old_file_and_no_draft, ending_signals);
    ADD_TABLE_TEST(tests, decoding, encodings);
    tcase_add_test(tests, escapes);
    tcase_add_test(tests, numbers);
    ADD_TABLE_TEST(tests, counts_as_people_type_them, counts);
    tcase_add_test(tests, ratios_round_to_tenths);
    tcase_add_test(tests, json_places_its_commas);
    tcase_add_test(tests, keys_keep_their_first_number);
}
