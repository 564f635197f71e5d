/* Writes JSON, and places the commas. The text is also safe inside an HTML script
 * element. Each `key` is NULL for a value that stands in an array or alone.
 *
 *     struct json json = {.out = &buffer};
 *     json_begin_object(&json, NULL);
 *     json_unsigned(&json, "steps", 6);
 *     json_string(&json, "state", "Z");
 *     json_end_object(&json);
 *
 * gives {"steps": 6, "state": "Z"}. It is for the caller to end what it begins. */
#ifndef LIB_JSON_H
#define LIB_JSON_H

#include "lib/buffer.h"

/* Start with `out`, and `compact` if no person will read it. */
struct json {
    struct buffer *out;
    bool compact; /* no spaces after commas and colons */
    /* The writer's own. One flag serves for any depth: an array or object that has just ended is
     * itself a value of the one around it. */
    bool follows_value;
    bool breaks_line;
};

/* Puts the next value on a new line, for text that would otherwise be one line of megabytes. */
void json_break_line(struct json *json);

/* A number as a key: pass `json_number_key(7).text` straight to one of the functions below. */
struct json_key {
    char text[sizeof "4294967295"];
};

struct json_key json_number_key(uint32_t number);

void json_begin_object(struct json *json, const char *key);
void json_end_object(struct json *json);
void json_begin_array(struct json *json, const char *key);
void json_end_array(struct json *json);

void json_string(struct json *json, const char *key, const char *text);
void json_substring(struct json *json, const char *key, const char *text, size_t length);
void json_unsigned(struct json *json, const char *key, count_t number);
void json_signed(struct json *json, const char *key, int64_t number);
void json_integer(struct json *json, const char *key, mpz_srcptr number);
/* In quotes, for readers whose numbers are doubles. */
void json_quoted_integer(struct json *json, const char *key, mpz_srcptr number);
void json_quoted_unsigned(struct json *json, const char *key, count_t number);
void json_null(struct json *json, const char *key);
void json_bool(struct json *json, const char *key, bool truth);
/* Starts a value that the caller spells, such as a decimal fraction, and returns where. */
struct buffer *json_value(struct json *json, const char *key);

#endif
