/* Decks in John Walker's card language: one chain of cards, as the attendant has mounted it, with
 * includes and cycles already expanded. docs/fourmilab.md records each choice of meaning. */
#ifndef ENGINE_FOURMILAB_FOURMILAB_H
#define ENGINE_FOURMILAB_FOURMILAB_H

#include "engine/core/engine.h"

/* A deck from a stranger can include any file. This stands for the text of one that is outside. */
#define WITHHELD "[withheld]"

/* Each with an example, and the fields of the card that it uses. */
enum card_kind {
    CARD_COMMENT,
    CARD_NUMBER,    /* N1 5: column, value */
    CARD_OPERATION, /* +: value is an enum crank */
    CARD_LOAD,      /* L1: column, primed */
    CARD_TAKE,      /* Z1: the same, and empties the column */
    CARD_STORE,     /* S1: column, primed */
    CARD_STEP_UP,   /* <5: value is the places */
    CARD_STEP_DOWN, /* >5: the same */
    CARD_JUMP,      /* CB?3: value is the signed distance; conditional */
    /* The rest reach outside the mill and store, and only the stepper runs them. They must stay
     * last, for card_needs_attendant. */
    CARD_PRINT,      /* P */
    CARD_REMARK,     /* B, or A write timing: words are the attendant's remark */
    CARD_HALT,       /* H done: words are the rest of the line */
    CARD_TRACE,      /* T1: value is on or off */
    CARD_DRAW,       /* DX: value is the letter or sign after D */
    CARD_PICTURE,    /* A write numbers as 9.99: words are the picture */
    CARD_ANNOTATION, /* A write annotation x: words are the annotation */
    CARD_LAYOUT,     /* A write in rows: value is whether in columns */
    CARD_NEW_LINE,   /* A write new line */
    CARD_REFUSAL,    /* A refuse ...: words are the fault's message */
    CARD_BAD,        /* words say what is wrong; it faults only if it is reached */
};

enum { FILE_BITS = 14, COLUMN_BITS = 10, LINE_BITS = 28 };
_Static_assert(MOST_CARDS < 1 << LINE_BITS, "a card must be able to name its line");

/* Packed, since a deck of short cards is mostly these. */
struct card {
    const char *text; /* the whole line */
    union {
        int64_t value;
        const char *words;
    };
    unsigned kind : 8, file : FILE_BITS, column : COLUMN_BITS;
    unsigned line : LINE_BITS;
    bool wide : 1;        /* the number is in `literals`, and `value` is the slot that holds it */
    bool outside : 1;     /* show its text only through card_shown */
    bool primed : 1;      /* it names the primed axis, which holds the upper half or the quotient */
    bool conditional : 1; /* the jump is made only if the run-up lever is up */
};

/* What the mill does when its crank is turned. */
enum crank { CRANK_NONE, CRANK_ADD, CRANK_SUBTRACT, CRANK_MULTIPLY, CRANK_DIVIDE };

/* A position's context is a crank, plus this while the mill waits for its second operand. */
enum { SECOND_AXIS = 8 };

/* The slots after the columns: the mill's axes, 10^0 to 10^100, and the wide literals. */
enum {
    MOST_PLACES = 100,
    AXIS_INGRESS = BABBAGE_COLUMNS, /* the first operand */
    AXIS_INGRESS_PRIMED,            /* a dividend's upper half; each primed axis follows its own */
    AXIS_EGRESS,                    /* a sum, a product's lower half, or a remainder */
    AXIS_EGRESS_PRIMED,             /* a product's upper half, or a quotient */
    AXIS_LEVER,                     /* 1 while the run-up lever is up */
    AXIS_LAST,                      /* the value most recently moved or computed */
    SLOT_POWERS,
    SLOT_LITERALS = SLOT_POWERS + MOST_PLACES + 1,
};

struct fourmilab_deck {
    struct deck deck;
    VECTOR(struct card) cards;
    VECTOR(struct literal) literals; /* the numbers too wide for a card's `value` */
    VECTOR(const char *) files;      /* by a card's `file`; the deck's own is first */
};

extern const struct dialect fourmilab_dialect;

static inline const struct fourmilab_deck *fourmilab_of(const struct deck *deck)
{
    return (const struct fourmilab_deck *)deck;
}

/* Counts an unprimed load. True if it is the second, on which the mill computes. */
static inline bool position_loads(struct position *position)
{
    position->context ^= SECOND_AXIS;
    return !(position->context & SECOND_AXIS);
}

/* Text that comes from the card, as people may see it. */
static inline const char *card_shown(const struct card *card, const char *text)
{
    if (card->outside)
        return WITHHELD;
    return text;
}

/* Whether the card reaches outside the mill and store. Relies on the order of enum card_kind. */
static inline bool card_needs_attendant(const struct card *card)
{
    return card->kind > CARD_JUMP;
}

/* Where a jump card at `index` leads. False if that is off the chain, even just past its end. */
static inline bool card_target(const struct deck *deck, uint32_t index, uint32_t *target)
{
    const int64_t place = (int64_t)index + 1 + fourmilab_of(deck)->cards.items[index].value;
    *target = (uint32_t)place;
    return place >= 0 && place < deck->cards;
}

/* As deck_parse. */
struct deck *fourmilab_read(const char *text, const char *file, const struct deck_options *options,
                            struct error *error);

/* For the dialect's table. */
void fourmilab_start(struct engine *engine);
void fourmilab_step(struct engine *engine);
bool fourmilab_symbolic_step(struct symbolic_block *block);
unsigned fourmilab_live_axes(const struct deck *deck, struct position position);

/* The curve drawing apparatus, drawing into SVG. */

enum { MOST_PLOT_BYTES = 64 << 20 };

/* Start from all zeros. */
struct plot {
    struct buffer shapes; /* the SVG so far; its last polyline is open while the pen is down */
    const char *colour;   /* the text after DC, in the deck; NULL for black */
    double x, y;          /* -1 to 1 across the sheet */
    size_t sheet;         /* counted from 0 */
    bool pen_down;
    bool cut_short; /* points were dropped, past MOST_PLOT_BYTES */
};

/* Obeys the card D`order`, where `rest` is what follows and `last` is the mill's last value. */
void plot_obey(struct plot *plot, char order, const char *rest, mpz_srcptr last);
/* Appends the whole document, and frees the plot. Sheets stand one below another. */
void plot_finish(struct plot *plot, struct buffer *out);

/* The folder of library cards that comes with aerun, or NULL. `command` is argv[0]. The text lasts
 * until the next call. */
const char *library_locate(const char *command);

/* The attendant's work during a run: whatever a card asks for outside the mill and store. */

/* The standing orders, which are an engine's `dialect_state`. */
struct attendant {
    const struct card *picture; /* how numbers are printed; NULL for plainly */
    bool in_columns;            /* no line end follows what is printed */
    bool has_drawn;             /* so that the advice to use --plot is given only once */
};

/* For a card of which card_needs_attendant is true. */
void attendant_obey(struct engine *engine, const struct card *card);
/* Ends the run with a fault at this card. */
void attendant_fault(struct engine *engine, const struct card *card, const char *what);
/* Lines of the trace that T1 asks for: the card about to be read, and a value that has moved. */
void attendant_trace_card(struct engine *engine, const struct card *card);
void attendant_trace_value(struct engine *engine, enum event event, slot_t column, slot_t value);

#endif
