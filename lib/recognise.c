/* Tells files apart by positive evidence: how a file opens, a line that only one format has, or the
 * shape of a good share of its lines. No format is the default. The tests are looser than the
 * readers, so that a file with a slip in it still reaches the reader that can name the slip. */
#include "lib/recognise.h"

#include "lib/text.h"

/* ---- Patterns ----
 *
 * A pattern describes how a line starts. Small letters match in either case, and | parts
 * alternatives. There is no backtracking. (regcomp would cost more than reading a small machine,
 * and tmdiff reads millions.)
 *
 *   space  any blanks, or none       N  digits                C      a character, but no blank or ;
 *   _      at least one blank        W  letters, digits, _    T      a run of such characters
 *   $      the end of the line       E  an expression         [abc]  one of these
 */

#define BLANKS " \t\f"
#define ARROWS "->|→|−>|–>"

static bool skip(const char **text, const char *pattern);

static bool starts(const char *text, const char *pattern)
{
    return skip(&text, pattern);
}

static size_t word_length(const char *text)
{
    size_t length = 0;
    while (text_is_letter(text[length]) || text_is_digit(text[length]) || text[length] == '_')
        length++;
    return length;
}

/* Words and signs, but never two words in a row, as prose has. */
static size_t expression_length(const char *text)
{
    const char *at = text;
    bool after_word = false;
    while (!starts(at, ARROWS)) {
        if (word_length(at) > 0 && !after_word) {
            at += word_length(at);
            after_word = true;
        } else if (skip(&at, "[-+*/%()]|−|–|×|÷")) {
            after_word = false;
        } else if (!skip(&at, "_")) {
            break;
        }
    }
    return (size_t)(at - text);
}

/* The bytes that the first item of a pattern matches; 0 if it does not. */
static size_t item_length(const char *text, const char *item)
{
    switch (*item) {
    case ' ':
    case '_':
        return strspn(text, BLANKS);
    case 'N':
        return strspn(text, "0123456789");
    case 'W':
        return word_length(text);
    case 'E':
        return expression_length(text);
    case 'C':
        return strchr(BLANKS ";\n", *text) ? 0 : text_character_length(text);
    case 'T':
        return strcspn(text, BLANKS ";\n");
    case '[':
        for (item++; *item != ']'; item++)
            if (text_upper(*item) == text_upper(*text))
                return 1;
        return 0;
    default:
        return text_upper(*item) == text_upper(*text);
    }
}

/* Where the pattern's first alternative ends in the text, or NULL if it does not match. */
static const char *match_alternative(const char *text, const char *pattern)
{
    for (; *pattern && *pattern != '|'; pattern++) {
        if (*pattern == '$') {
            text += strspn(text, BLANKS);
            return !*text || *text == '\n' ? text : NULL;
        }
        const size_t length = item_length(text, pattern);
        if (length == 0 && *pattern != ' ')
            return NULL;
        text += length;
        if (*pattern == '[')
            pattern += strcspn(pattern, "]");
    }
    return text;
}

/* Moves past the first alternative that matches. */
static bool skip(const char **text, const char *pattern)
{
    for (;; pattern++) {
        const char *end = match_alternative(*text, pattern);
        if (end) {
            *text = end;
            return true;
        }
        pattern = strchr(pattern, '|');
        if (!pattern)
            return false;
    }
}

/* The first line that starts so, after any indentation; or NULL. */
static const char *find_line(const char *text, const char *pattern)
{
    for (text = text_skip_space(text); *text; text = text_skip_space(text_next_line(text)))
        if (starts(text, pattern))
            return text;
    return NULL;
}

/* ---- The shapes of lines ---- */

/* Morphett's: state read write move next [ ! ] [ ; comment ] */
static bool is_transition(const char *line)
{
    return skip(&line, "T_C_C_[lr*]_T") && starts(line, "$| ;|_!$|_! ;");
}

/* Standard text: a link, or entries such as 1RB, perhaps after a row's heading. Any letter will do
 * for the move, but a second entry must follow, since "3rd try" starts with one too. */
static bool has_entries(const char *line)
{
    static const char separators[] = "_|,;:\"" BLANKS;
    static const char undefined[] = "---|...|…|—";
    skip(&line, "https://|http://");
    if (starts(line, "bbchallenge.org/|W.bbchallenge.org/"))
        return true;
    line += strspn(line, separators);
    if (word_length(line) == 1)
        line++;
    do
        line += strspn(line, separators);
    while (skip(&line, undefined));
    if (!text_is_digit(line[0]) || !text_is_letter(line[1]) || !text_is_letter(line[2]))
        return false;
    line += strlen("1RB");
    line += strspn(line, separators);
    if (starts(line, "$|#|--|N$") || starts(line, undefined))
        return true;
    return text_is_digit(line[0]) && text_is_letter(line[1]);
}

/* One of aec's, apart from those of one word, which could be anything. */
static bool is_statement(const char *line)
{
    while (skip(&line, "label_W : |W : "))
        continue;
    if (starts(line, "var_W =|array_W (|if_E[<=>!]|while_E[<=>!]|load_E,|store_E,"))
        return true;
    const bool begun = skip(&line, "goto_W|call_W|print_E|print(E|print-E") ||
                       (skip(&line, "E") && skip(&line, ARROWS) && skip(&line, "E"));
    return begun && starts(line, "$| #");
}

/* A Fourmilab card of one character, and a remark; but as likely a bullet or a word. */
static bool may_be_card(const char *line)
{
    return skip(&line, "[-+*/xpbh]_|×_|÷_|−_") && !starts(line, "$|.");
}

/* A Fourmilab card, with its operands and then perhaps a remark. */
static bool is_card(const char *line)
{
    if (starts(line, "a_write_|a_include_|a_set_decimal|a_refuse_|@T|nN_N|nN [-+.]|nN −|d[xy+-]$"))
        return true;
    if (starts(line, "[<>]$|[<>] .|[<>] N$|[<>] N .|print$|halt$|bell$"))
        return true;
    return skip(&line, "[lzs] N'|[lzsn] N|c[fb][+?] N|c[fb]N|[<>]N|[-+*/xpbh]|×|÷|−|t[01]|"
                       "d[xypc+-]") &&
           starts(line, "$|_|.");
}

enum shape {
    SHAPE_NONE,   /* a blank line, a comment in some format, or what could be anything */
    SHAPE_FILLER, /* a deck's comment or bracket, which is slight evidence */
    SHAPE_CARD,
    SHAPE_STATEMENT,
    SHAPE_ENTRIES,
    SHAPE_TRANSITION,
    SHAPE_MOVE_LAST, /* five fields, but not in Morphett's order */
    SHAPE_QUOTED,
    SHAPE_OTHER,
    SHAPES
};

static enum shape find_shape(const char *line)
{
    const char *start = line + strspn(line, BLANKS);
    const bool card = is_card(line);
    if (starts(line, "._")) /* whatever such a comment goes on to say */
        return SHAPE_FILLER;
    /* "S0 a b r S1" is also a card with a remark, but counts so only if a stop marks the remark. */
    if (is_transition(start) && *start != '#' && !(card && starts(line, "T_.")))
        return SHAPE_TRANSITION;
    if (has_entries(start))
        return SHAPE_ENTRIES;
    if (is_statement(start))
        return SHAPE_STATEMENT;
    if (may_be_card(line))
        return SHAPE_NONE;
    if (card)
        return SHAPE_CARD;
    if (starts(line, ".|[(){}]$|[(){}]_.|[({]?|}{"))
        return SHAPE_FILLER;
    if (starts(start, "$|#|;|//|end$|else$|return$|W :$"))
        return SHAPE_NONE;
    if (starts(start, "T_C_T_T_[lr]$"))
        return SHAPE_MOVE_LAST;
    return *start == '>' ? SHAPE_QUOTED : SHAPE_OTHER;
}

/* So many of a deck's comments and brackets are evidence enough; more would be slow to judge. */
enum { MOST_FILLER = 2000 };

/* The shapes of a text's first lines. */
struct tally {
    size_t of[SHAPES];
    size_t lines;      /* that are more than comments */
    size_t unindented; /* of those; to a Fourmilab deck, the rest are comments too */
    enum shape first;  /* of the unindented */
};

static struct tally take_tally(const char *text)
{
    enum { LINES_TO_JUDGE = 200 };
    struct tally tally = {0};
    /* Indented lines do not use up the sample, since a deck may open with any number of them. */
    for (; *text && tally.unindented < LINES_TO_JUDGE; text = text_next_line(text)) {
        const enum shape shape = find_shape(text);
        tally.of[shape]++;
        if (tally.of[SHAPE_FILLER] == MOST_FILLER)
            break;
        if (shape == SHAPE_NONE || shape == SHAPE_FILLER)
            continue;
        tally.lines++;
        if (!text_is_space(*text) && tally.unindented++ == 0)
            tally.first = shape;
    }
    return tally;
}

/* Whether a third of the lines have this shape, and no other format's is commoner. */
static bool prevails(const struct tally *tally, enum shape shape)
{
    for (enum shape other = SHAPE_CARD; other < SHAPE_OTHER; other++)
        if (tally->of[other] > tally->of[shape])
            return false;
    return tally->of[shape] > 0 && 3 * tally->of[shape] >= tally->lines;
}

/* ---- What we do not read ---- */

#define SAVE_AS_TEXT "save what is in it as plain text"
#define UNPACK "unpack it, or save what is in it as plain text"
#define TYPE_IT "give the file that it shows"
#define REWRITE "that format is not read, so rewrite the machine in one that is: see man tmc"

struct foreign {
    const char *sign, *name, *advice;
};

/* By their first bytes, exactly. */
static const struct foreign containers[] = {
    {"{\\rtf", "rich text (RTF)", SAVE_AS_TEXT},
    {"%PDF-", "a PDF document", SAVE_AS_TEXT},
    {"\xd0\xcf\x11\xe0", "a Word or Excel document", SAVE_AS_TEXT},
    {"PK\3\4", "a zip archive, or a Word, Excel or LibreOffice document", UNPACK},
    {"\x1f\x8b", "a gzip archive", UNPACK},
    {"7z\xbc\xaf", "a 7-Zip archive", UNPACK},
    {"Rar!\x1a", "a RAR archive", UNPACK},
    {"\x89PNG", "a PNG picture", TYPE_IT},
    {"\xff\xd8\xff", "a JPEG picture", TYPE_IT},
    {"GIF89a", "a GIF picture", TYPE_IT},
};

/* By a pattern on any line. These have lines that would pass for Morphett's or for YAML. */
static const struct foreign tm2 = {
    "W -> T ; T ; W$", "a .tm2 file of Yedidia and Aaronson's Turing machine compiler", REWRITE};
static const struct foreign simulators[] = {
    {"#! start_T$|#! end_|#! fill_T$|#! wildcard_T$|#! write_",
     "another simulator's format (Tursi's, with #! directives)", REWRITE},
    {"#[qsgf] = {|#q0 =", "another simulator's format (Nanjing University's, with #Q = {...})",
     REWRITE},
};

/* Likewise, but tried only when nothing of ours fits. */
static const struct foreign others[] = {
    {">", "a quoted mail", "remove the > from the start of each line"},
    {"\\documentclass|\\begin{", "LaTeX", NULL},
    {"digraph_|digraph{", "a Graphviz drawing", NULL},
    {"#include [<\"]|#!/|import_T$|import_T;|def_W (|public_class_", "source code", NULL},
    {"http://|https://", "a link", "nothing is fetched, so save what it leads to in a file"},
    {"T_accept$|T_reject$|W , accept$|W , reject$", "a list of words",
     "give it to tmdiff --inputs"},
};

static const struct foreign *find_container(const char *bytes)
{
    for (size_t i = 0; i < COUNT_OF(containers); i++)
        if (strncmp(bytes, containers[i].sign, strlen(containers[i].sign)) == 0)
            return &containers[i];
    return NULL;
}

bool recognise_plain_text(const char *bytes, const char *file, struct error *error)
{
    const struct foreign *found = find_container(bytes);
    return !found ||
           FAIL(error, file, 1, "this is %s, not a text file; %s", found->name, found->advice);
}

/* ---- The decision ---- */

static struct recognition known(enum file_kind kind)
{
    enum role role = ROLE_NONE;
    if (kind == FILE_ROJAS || kind == FILE_FOURMILAB)
        role = ROLE_DECK;
    else if (kind == FILE_PROGRAM)
        role = ROLE_PROGRAM;
    else if (kind >= FILE_XML)
        role = ROLE_MACHINE;
    return (struct recognition){.kind = kind, .role = role};
}

static struct recognition foreign(const char *name, const char *advice)
{
    return (struct recognition){.kind = FILE_FOREIGN, .name = name, .advice = advice};
}

/* The first of these whose sign is on a line of the text. */
static bool find_foreign(const char *text, const struct foreign *table, size_t count,
                         struct recognition *found)
{
    for (size_t i = 0; i < count; i++) {
        const char *line = find_line(text, table[i].sign);
        if (line) {
            *found = foreign(table[i].name, table[i].advice);
            found->lines_before = text_line_number(text, line) - 1;
            return true;
        }
    }
    return false;
}

/* A Fourmilab card can start with "<" too, but digits or nothing follow. */
bool looks_like_xml(const char *text)
{
    text = text_skip_space(text);
    return text[0] == '<' && (text_is_letter(text[1]) || text[1] == '?' || text[1] == '!');
}

static struct recognition recognise_markup(const char *text)
{
    if (starts(text_skip_space(text), "<!doctype_html|<html|<head|<meta|<body|<div|<pre|<p>"))
        return foreign("a web page (HTML)", SAVE_AS_TEXT);
    const bool is_machine = strstr(text, "turing-machine") || strstr(text, "<structure");
    return known(is_machine ? FILE_XML : FILE_OTHER_XML);
}

static bool is_json(const char *text)
{
    text = text_skip_space(text);
    const char opening = *text;
    if (opening != '{' && opening != '[')
        return false;
    return starts(text_skip_space(text + 1), opening == '{' ? "\"" : "[\"{[]|N,");
}

/* Indented, "deck" could start a Fourmilab comment, so more must match. */
static bool has_rojas_heading(const char *text)
{
    while (*text && starts(text, "$| #"))
        text = text_next_line(text);
    return starts(text, " deck_rojas") || (starts(text, "deck$|deck_") && !is_transition(text));
}

#define FENCE "```|~~~"

/* The next line that opens or closes a fenced block, or else the end of the text. */
static const char *next_fence(const char *line)
{
    while (*line && !starts(line, FENCE))
        line = text_next_line(line);
    return line;
}

static bool has_several_blocks(const char *text)
{
    const char *closing = next_fence(text_next_line(next_fence(text)));
    return *next_fence(text_next_line(closing));
}

/* Evidence that would not be enough if anything else fitted. */
static struct recognition recognise_faintly(const char *text, const char *file,
                                            const struct tally *tally)
{
    struct recognition found;
    /* A bad card faults only if it is reached, so anything may follow a deck's first cards. */
    if (tally->first == SHAPE_CARD || (tally->unindented == 0 && tally->of[SHAPE_FILLER] > 0))
        return known(FILE_FOURMILAB);
    if (tally->first == SHAPE_ENTRIES)
        return known(FILE_STANDARD);
    const char *start = text_skip_space(text);
    if (starts(start, "---") && !start[strspn(start, "-_ \t\n")]) /* every entry is undefined */
        return known(FILE_STANDARD);
    if (find_foreign(text, others, COUNT_OF(others), &found))
        return found;
    const char *ending = strrchr(file, '.');
    if (ending && starts(ending, ".ae$"))
        return known(FILE_FOURMILAB);
    if (ending && starts(ending, ".aep$"))
        return known(FILE_PROGRAM);
    if (ending && starts(ending, ".yaml$|.yml$"))
        return known(FILE_YAML);
    return known(FILE_UNKNOWN);
}

/* From the surest evidence to the least. */
static struct recognition recognise_plain(const char *text, const char *file)
{
    struct recognition found;
    if (!*text_skip_space(text))
        return known(FILE_EMPTY);
    const struct foreign *container = find_container(text);
    if (container)
        return foreign(container->name, container->advice);
    if (has_rojas_heading(text))
        return known(FILE_ROJAS);

    /* Most lines are cards, apart from a deck's comments, which may say anything. */
    const struct tally tally = take_tally(text);
    const bool only_filler = tally.unindented == 0 && tally.of[SHAPE_FILLER] == MOST_FILLER;
    if (only_filler || 2 * tally.of[SHAPE_CARD] > tally.unindented)
        return known(FILE_FOURMILAB);
    if (looks_like_xml(text))
        return recognise_markup(text);
    if (has_several_blocks(text))
        return foreign("Markdown with several fenced blocks", "keep only the one that is meant");

    /* The keys come after these, since "init:" and "table:" may be labels in them. */
    if (prevails(&tally, SHAPE_STATEMENT))
        return known(FILE_PROGRAM);
    if (find_foreign(text, &tm2, 1, &found))
        return found;
    const bool opens_as_deck = tally.first == SHAPE_CARD;
    if (!opens_as_deck && find_line(text, "start state :|source code :|table :"))
        return known(FILE_YAML);
    if (!opens_as_deck && find_line(text, "init :"))
        return known(FILE_UGARTE);
    if (is_json(text) && strstr(text, "\"to_state\""))
        return foreign("the JSON of École 42's exercise", REWRITE);
    if (is_json(text))
        return foreign("JSON", NULL);
    if (find_line(text, "cards$") && find_line(text, "T (W,W)")) /* it has lost its heading */
        return known(FILE_ROJAS);

    if (prevails(&tally, SHAPE_ENTRIES))
        return known(FILE_STANDARD);
    if (find_foreign(text, simulators, COUNT_OF(simulators), &found))
        return found;
    if (prevails(&tally, SHAPE_TRANSITION))
        return known(FILE_MORPHETT);
    if (prevails(&tally, SHAPE_MOVE_LAST))
        return foreign("another simulator's format (five fields, with the move last)",
                       "Morphett's order is STATE READ WRITE MOVE NEXT");
    if (prevails(&tally, SHAPE_CARD))
        return known(FILE_FOURMILAB);
    return recognise_faintly(text, file, &tally);
}

/* Almost anything is a Fourmilab card or a comment, and a bad card faults only if it is reached. So
 * a text may be run as a deck if it opens as one; or, if it is nothing that we know, if it has a
 * card or only comments. */
static bool may_be_deck(const char *text, struct recognition found)
{
    const char *line = text;
    while (*line && starts(line, "$|_"))
        line = text_next_line(line);
    const bool is_nothing = found.kind == FILE_UNKNOWN;
    if (!*line)
        return is_nothing;
    const enum shape shape = find_shape(line);
    if (shape == SHAPE_CARD || starts(line, ".$|._"))
        return true;
    if (shape != SHAPE_TRANSITION && shape != SHAPE_STATEMENT &&
        (may_be_card(line) || starts(line, "halt_|bell_|d$")))
        return take_tally(text).first != SHAPE_TRANSITION;
    return is_nothing && take_tally(text).of[SHAPE_CARD] > 0;
}

struct recognition recognise(const char *text, const char *file)
{
    SCOPED(buffer) plain = {0};
    if (lookalike_found(text)) {
        buffer_add(&plain, text);
        lookalike_replace(buffer_text(&plain));
        text = plain.bytes;
    }
    struct recognition found = recognise_plain(text, file);
    found.may_be_deck = found.role == ROLE_DECK || may_be_deck(text, found);
    return found;
}

bool recognition_refuse(struct recognition found, enum role wanted, const char *file, size_t line,
                        struct error *error)
{
    static const struct {
        const char *name;
        const char *advice, *to_run; /* for one given to the wrong compiler, and to aerun */
        const char *examples;        /* where there is no better advice */
    } roles[] = {
        [ROLE_MACHINE] = {"a machine", "compile it with tmc",
                          "compile it first: tmc MACHINE -o deck.ae",
                          "give our XML, a JFLAP file, turingmachine.io's YAML, "
                          "turingmachinesimulator.com's text with \"init:\", standard text such as "
                          "1RB1LB_1LA1RZ, or Morphett's lines such as \"0 _ 1 r halt\""},
        [ROLE_PROGRAM] = {"a program", "compile it with aec",
                          "compile it first: aec PROGRAM -o deck.ae",
                          "give a program, such as: print 6 * 7"},
        [ROLE_DECK] =
            {"a deck of cards", "run it with aerun", NULL,
             "give a deck that starts \"deck rojas 1\", or Fourmilab cards such as \"N1 5\""},
    };
    const char *name = found.name;
    const char *advice = found.advice;
    if (found.role != ROLE_NONE) {
        name = roles[found.role].name;
        advice = wanted == ROLE_DECK ? roles[found.role].to_run : roles[found.role].advice;
    } else if (found.kind == FILE_OTHER_XML) {
        name = "XML";
    }

    if (!advice)
        advice = roles[wanted].examples;
    line += found.lines_before;
    if (found.kind == FILE_EMPTY)
        return FAIL(error, file, line, "the file is empty; %s", advice);
    if (name)
        return FAIL(error, file, line, "this is %s, not %s%s; %s", name, roles[wanted].name,
                    found.role == ROLE_NONE ? " that we can read" : "", advice);
    return FAIL(error, file, line, "this is not %s in any format that we read; %s",
                roles[wanted].name, advice);
}

/* ---- Markdown ---- */

static bool is_ours(struct buffer *text)
{
    return recognise(buffer_text(text), "").role != ROLE_NONE;
}

size_t recognise_unfence(struct buffer *text)
{
    const char *all = buffer_text(text);
    if (!strstr(all, "```") && !strstr(all, "~~~"))
        return 0;
    SCOPED(buffer) outside = {0};
    SCOPED(buffer) block = {0};
    const char *start = NULL; /* of the last block that is ours */
    size_t length = 0;
    size_t blocks = 0;
    for (const char *at = all; *at;) {
        const char *opening = next_fence(at);
        const char *inside = text_next_line(opening);
        const char *closing = next_fence(inside);
        buffer_bytes(&outside, at, (size_t)(opening - at));
        block.length = 0;
        buffer_bytes(&block, inside, (size_t)(closing - inside));
        if (is_ours(&block)) {
            start = inside;
            length = block.length;
            blocks++;
        }
        at = text_next_line(closing);
    }

    /* A fence in a machine's description or a deck's comments is part of that file. */
    if (blocks != 1 || is_ours(&outside))
        return 0;
    const size_t line = text_line_number(all, start);
    const bool drops_more = *text_skip_space(outside.bytes) || has_several_blocks(all);
    memmove(text->bytes + line - 1, start, length);
    memset(text->bytes, '\n', line - 1);
    text->length = line - 1 + length;
    buffer_text(text);
    return drops_more ? line : 0;
}

void recognise_unfence_aloud(struct buffer *text, const char *file)
{
    const size_t line = recognise_unfence(text);
    if (line)
        error_tell("note", file, line, FENCE_NOTE);
}
