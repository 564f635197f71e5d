/* --diagram: the tapes side by side, with time running down. Each row is a view of the store; where
 * several cells share a pixel, their colours are averaged.
 *
 * The scale depends on how far the tapes are ever used, and keeping every row's tapes until that is
 * known could take gigabytes. So the deck runs twice more: to frame the picture, and to paint it.
 *
 * Below -O3 the rows are at evenly spaced steps, and a row costs the cells that have changed. At
 * -O3 a rule may take nearly all the steps at once, so the rows are spaced by the cards read; a row
 * costs its runs and its pixels; and a very long tape is drawn to a logarithmic scale. */
#include <math.h>

#include "engine/aerun/job.h"

enum {
    MOST_PIXELS = 1024, /* across, and down */
    CHANNELS = 3,
    GAP = 1, /* between two strips, before magnifying */
    GAP_GREY = 110,
    DOUBLE_BITS = 900,
    LARGEST_CELL = 24,         /* the most that a small picture is magnified */
    MOST_EVEN_CELLS = 1000000, /* a tape of runs with more has the logarithmic scale */
};

struct pixel {
    uint8_t channels[CHANNELS];
};

/* One tape's part of the picture. */
struct strip {
    mpz_t first, end;   /* the cells that are ever written or visited in a row */
    size_t left, width; /* in the picture */
};

struct picture {
    const struct job *job;
    const struct machine *machine;
    size_t rows, width;
    struct pixel *pixels;                /* NULL while the picture is being framed */
    struct pixel colours[UINT8_MAX + 1]; /* by symbol */
    struct progress progress;
    bool stoppable;       /* a run that Ctrl-C has already cut short is still to be drawn */
    struct extent extent; /* for the cell where the first head started */
    struct strip strips[MOST_TAPES];
    /* The first cell of each pixel, and after each strip its `end`. A pixel has at least one. */
    mpz_t edges[MOST_PIXELS + 1];
    struct pixel bare[MOST_PIXELS]; /* the latest row, without its heads */
};

/* The first symbols have chosen colours, muted so that the heads stand out. */
static struct pixel symbol_colour(size_t symbol, size_t symbols)
{
    static const struct pixel first[] = {{{20, 22, 34}},  {{244, 238, 222}}, {{150, 138, 118}},
                                         {{74, 84, 116}}, {{176, 196, 184}}, {{104, 80, 92}}};
    if (symbol < COUNT_OF(first))
        return first[symbol];
    /* The rest grow lighter, with the green scattered so that neighbours differ. */
    const uint8_t shade = (uint8_t)(70 + 150 * symbol / symbols);
    const uint8_t green = (uint8_t)(80 + symbol * 53 % 150);
    return (struct pixel){{shade, green, shade}};
}

/* A head is drawn in the colour of the machine's state. */
static struct pixel state_colour(size_t state)
{
    static const struct pixel colours[] = {{{235, 64, 52}}, {{255, 140, 0}},  {{52, 120, 246}},
                                           {{40, 190, 90}}, {{220, 70, 220}}, {{0, 200, 210}},
                                           {{240, 220, 40}}};
    return colours[state % COUNT_OF(colours)];
}

static void include(struct strip *strip, mpz_srcptr first, mpz_srcptr end)
{
    if (mpz_cmp(first, strip->first) < 0)
        mpz_set(strip->first, first);
    if (mpz_cmp(end, strip->end) > 0)
        mpz_set(strip->end, end);
}

/* Makes a strip hold what its tape has written, and its head unless that has left the tape. */
static void widen_strip(struct strip *strip, const struct result_tape *tape)
{
    if (tape->written.runs.count)
        include(strip, tape->written.first, tape->written.end);
    SCOPED_INTEGER(after_head);
    mpz_add_ui(after_head, tape->head, 1);
    if (result_is_on_tape(tape))
        include(strip, tape->head, after_head);
}

/* How often a number must be halved, for a double to hold it with room to spare. */
static int excess_bits(mpz_srcptr number)
{
    return MAX((int)mpz_sizeinbase(number, 2) - DOUBLE_BITS, 0);
}

static double halved(mpz_srcptr number, int times)
{
    long exponent = 0;
    const double fraction = mpz_get_d_2exp(&exponent, number);
    return ldexp(fraction, (int)exponent - times);
}

/* Like the logarithm of the distance from the start, but with its sign, and smooth through 0. */
static double scaled(mpz_srcptr start, mpz_srcptr cell)
{
    SCOPED_INTEGER(distance);
    mpz_sub(distance, cell, start);
    const int excess = excess_bits(distance);
    return asinh(halved(distance, excess)) + mpz_sgn(distance) * excess * log(2);
}

/* The inverse: the distance for a place on that scale. */
static void unscale(mpz_t distance, double place)
{
    const int excess = MAX((int)(fabs(place) / log(2)) - DOUBLE_BITS, 0);
    mpz_set_d(distance, sinh(place - copysign(excess * log(2), place)));
    mpz_mul_2exp(distance, distance, (mp_bitcnt_t)excess);
}

/* Near the start the scale would spread a cell over several pixels; it gets just one. */
static void space_logarithmically(struct picture *picture, struct strip *strip)
{
    progress_clear(&picture->progress);
    fputs("aerun: note: the tape is so long that the diagram has a logarithmic scale, outward "
          "from the head's first cell\n",
          stderr);
    const double left = scaled(picture->extent.head, strip->first);
    const double right = scaled(picture->extent.head, strip->end);
    strip->width = 1;
    mpz_set(picture->edges[0], strip->first);
    for (size_t x = 1; x < MOST_PIXELS; x++) {
        mpz_ptr edge = picture->edges[strip->width];
        unscale(edge, left + (right - left) * (double)x / MOST_PIXELS);
        mpz_add(edge, edge, picture->extent.head);
        if (mpz_cmp(edge, picture->edges[strip->width - 1]) > 0)
            strip->width++;
    }
    mpz_set(picture->edges[strip->width], strip->end);
}

/* No strip is wider than an equal share of the picture. */
static void space_evenly(struct picture *picture, struct strip *strip, uint64_t cells)
{
    assert(picture->machine->tape_count > 0);
    const size_t share = (MOST_PIXELS + GAP) / picture->machine->tape_count - GAP;
    strip->width = (size_t)MIN(cells, share);
    for (size_t x = 0; x <= strip->width; x++)
        mpz_add(picture->edges[strip->left + x], strip->first,
                UNSIGNED_NUMBER(x * cells / strip->width));
}

/* Sets the strips side by side. */
static void lay_out(struct picture *picture)
{
    for (size_t t = 0; t < picture->machine->tape_count; t++) {
        struct strip *strip = &picture->strips[t];
        const int64_t cells = cells_between(strip->first, strip->end, INT64_MAX);
        if (t > 0)
            strip->left = picture->width + GAP;
        if (picture->job->notes.layout.room && cells > MOST_EVEN_CELLS)
            space_logarithmically(picture, strip);
        else
            space_evenly(picture, strip, (uint64_t)cells);
        picture->width = strip->left + strip->width;
    }
}

/* The colour of a pixel that is `shared` by several cells. */
static struct pixel average(const struct picture *picture, const uint8_t *cells,
                            struct cell_range shared)
{
    int64_t sums[CHANNELS] = {0};
    for (int64_t i = shared.first; i < shared.end; i++) {
        const uint8_t *channels = picture->colours[cells[i]].channels;
        sums[0] += channels[0];
        sums[1] += channels[1];
        sums[2] += channels[2];
    }
    struct pixel pixel;
    for (size_t i = 0; i < COUNT_OF(sums); i++)
        pixel.channels[i] = (uint8_t)(sums[i] / (shared.end - shared.first));
    return pixel;
}

/* Only pixels whose cells may have `changed` since the row above are averaged again. */
static void paint_cells(struct picture *picture, const struct strip *strip, const uint8_t *cells,
                        struct cell_range changed)
{
    for (size_t x = strip->left; x < strip->left + strip->width; x++) {
        const struct cell_range shared = {number_as_word(picture->edges[x]),
                                          number_as_word(picture->edges[x + 1])};
        if (!range_is_empty(range_intersect(shared, changed)))
            picture->bare[x] = average(picture, cells, shared);
    }
}

/* A walk along a tape, from left to right. */
struct walk {
    const struct rle_tape *tape;
    const struct pixel *colours;
    size_t run;
    mpz_t cell, end_of_run, length;
    double sums[CHANNELS], cells; /* of the pixel so far */
    int excess;                   /* those are halved so often */
};

static void mix(struct walk *walk, uint8_t symbol, double cells)
{
    for (size_t i = 0; i < CHANNELS; i++)
        walk->sums[i] += cells * walk->colours[symbol].channels[i];
    walk->cells += cells;
}

/* Mixes in the cells of the current run, as far as `end`. */
static void mix_run(struct walk *walk, mpz_srcptr end)
{
    const struct rle_run *run = &walk->tape->runs.items[walk->run];
    const uint8_t *cells = rle_cells(walk->tape, run);
    assert(run->width > 0);
    mpz_sub(walk->length, walk->cell, walk->end_of_run);
    const size_t phase = mpz_fdiv_ui(walk->length, run->width);
    mpz_sub(walk->length, end, walk->cell);
    const size_t odd_cells = mpz_tdiv_q_ui(walk->length, walk->length, run->width);
    const double copies = halved(walk->length, walk->excess);
    for (size_t i = 0; copies > 0 && i < run->width; i++)
        mix(walk, cells[i], copies);
    for (size_t i = 0; i < odd_cells; i++)
        mix(walk, cells[(phase + i) % run->width], ldexp(1, -walk->excess));
    mpz_set(walk->cell, end);
}

static void enter_run(struct walk *walk, size_t index)
{
    const struct rle_run *run = &walk->tape->runs.items[index];
    walk->run = index;
    mpz_addmul_ui(walk->end_of_run, run->count, run->width);
}

/* The average colour of the cells from here to `end`. */
static struct pixel walk_to(struct walk *walk, mpz_srcptr end)
{
    memset(walk->sums, 0, sizeof walk->sums);
    walk->cells = 0;
    mpz_sub(walk->length, end, walk->cell);
    walk->excess = excess_bits(walk->length);
    while (mpz_cmp(walk->end_of_run, end) < 0) {
        mix_run(walk, walk->end_of_run);
        enter_run(walk, walk->run + 1);
    }
    mix_run(walk, end);
    struct pixel pixel;
    for (size_t i = 0; i < CHANNELS; i++)
        pixel.channels[i] = (uint8_t)lround(walk->sums[i] / walk->cells);
    return pixel;
}

static void paint_runs(struct picture *picture, const struct strip *strip,
                       const struct rle_tape *written)
{
    SCOPED(rle_tape) tape = rle_slice(written, strip->first, strip->end);
    struct walk walk = {.tape = &tape, .colours = picture->colours};
    mpz_init_set(walk.cell, tape.first);
    mpz_init_set(walk.end_of_run, tape.first);
    mpz_init(walk.length);
    enter_run(&walk, 0);
    for (size_t x = 0; x < strip->width; x++)
        picture->bare[x] = walk_to(&walk, picture->edges[x + 1]);
    mpz_clears(walk.cell, walk.end_of_run, walk.length, NULL);
}

/* Paints one strip of a row. */
static void paint_strip(struct picture *picture, const struct view *view, size_t index, size_t row)
{
    const struct strip *strip = &picture->strips[index];
    const struct result_tape *tape = &view->now->tapes[index];
    bool shows_head = true;
    if (view->now->as_runs) {
        paint_runs(picture, strip, &tape->written);
    } else {
        paint_cells(picture, strip, tape->written.cells.items, view->changed[index]);
        /* Among many cells and steps to a pixel, heads would be only specks. */
        shows_head =
            cells_between(strip->first, strip->end, INT64_MAX) <= 2 * (int64_t)strip->width;
    }
    for (size_t x = strip->left; x < strip->left + strip->width; x++) {
        const bool has_head = shows_head && mpz_cmp(tape->head, picture->edges[x]) >= 0 &&
                              mpz_cmp(tape->head, picture->edges[x + 1]) < 0;
        picture->pixels[row * picture->width + x] =
            has_head ? state_colour(view->now->state) : picture->bare[x];
    }
}

static bool is_stopped(const struct picture *picture)
{
    return picture->stoppable && interrupted();
}

/* Runs the engine to a watch, its end or `cards`. Gives PAUSE_SLICE only after Ctrl-C. */
static enum pause run_on(struct picture *picture, struct engine *engine, count_t cards, size_t row)
{
    enum pause pause = PAUSE_SLICE;
    while (pause == PAUSE_SLICE && !is_stopped(picture)) {
        pause = engine_advance(engine, cards);
        if (progress_due(&picture->progress))
            progress_show(&picture->progress, "%.0f s: %s the diagram, row %zu of %zu",
                          progress_seconds(&picture->progress),
                          picture->pixels ? "painting" : "framing", row + 1, picture->rows);
    }
    return pause;
}

/* Runs to the first view that has at least the row's share of the steps, or at -O3 of the cards; or
 * to the deck's end. The first row has none of them, and the last has all. */
static bool run_to_row(struct picture *picture, struct engine *engine, size_t row)
{
    const struct job *job = picture->job;
    const struct notes *notes = &job->notes;
    const count_t cards = job->engine->cards.read;
    uint64_t steps = 0;
    if (notes->layout.room) {
        assert(picture->rows > 1);
        engine->watch = 0;
        run_on(picture, engine, cards * row / (picture->rows - 1), row);
    } else if (row > 0) {
        steps = (uint64_t)((count_t)inspect_steps(notes, job->engine) * row / (picture->rows - 1));
    }
    while (engine->state == ENGINE_RUNNING && !is_stopped(picture)) {
        /* Of a search, only the branch that is printed is drawn. */
        if (inspect_at_view(notes, engine) && !inspect_is_search(notes, engine->position.card) &&
            inspect_steps(notes, engine) >= steps)
            return true;
        inspect_watch_for(notes, engine, UNSIGNED_NUMBER(steps));
        if (run_on(picture, engine, cards, row) == PAUSE_LIMIT)
            return notes->layout.room && inspect_at_view(notes, engine);
    }
    return engine->state == ENGINE_STOPPED && !is_stopped(picture);
}

/* Paints in the second run, and only measures in the first. Returns how many rows there were to
 * take. At -O3, no step is drawn twice. */
static size_t take_rows(struct picture *picture)
{
    const struct notes *notes = &picture->job->notes;
    /* Pausing in a search would only slow it. */
    const size_t cards = (size_t)picture->job->deck->cards + 1;
    SCOPED_MEMORY bool *watched = memory_new(cards, sizeof *watched);
    for (uint32_t card = 0; card < cards; card++)
        watched[card] = notes->views[card] && !inspect_is_search(notes, card);
    struct engine *engine = run_again(picture->job, watched);
    SCOPED(view) view = {0};
    SCOPED_INTEGER(drawn);
    SCOPED_INTEGER(steps);
    mpz_set_si(drawn, -1);
    size_t rows = 0;
    for (size_t share = 0; share < picture->rows && run_to_row(picture, engine, share); share++) {
        inspect_exact_steps(notes, engine, steps);
        if (notes->layout.room && mpz_cmp(steps, drawn) == 0)
            continue;
        if (!view_refresh(&view, notes, engine))
            break;
        for (size_t t = 0; t < picture->machine->tape_count; t++)
            if (picture->pixels)
                paint_strip(picture, &view, t, rows);
            else
                widen_strip(&picture->strips[t], &view.now->tapes[t]);
        rows++;
        mpz_set(drawn, steps);
    }
    engine_free(engine);
    return rows;
}

/* Returns how many rows the picture has. */
static size_t draw(struct picture *picture)
{
    if (!take_rows(picture) || is_stopped(picture))
        return 0;
    lay_out(picture);
    const size_t pixels = picture->rows * picture->width;
    picture->pixels = memory_new(pixels, sizeof *picture->pixels);
    memset(picture->pixels, GAP_GREY, pixels * sizeof *picture->pixels);
    return take_rows(picture);
}

/* Always a whole number, so that cells keep sharp edges. */
static size_t magnification(size_t pixels)
{
    return MIN(MOST_PIXELS / MAX(pixels, 1), LARGEST_CELL);
}

/* Magnifies the first `rows` rows, and appends them as a PNG file. */
static bool encode(const struct picture *picture, size_t rows, struct buffer *png,
                   struct error *error)
{
    const size_t across = magnification(picture->width);
    const size_t down = magnification(rows);
    const size_t width = picture->width * across;
    const size_t height = rows * down;
    SCOPED_MEMORY struct pixel *pixels = memory_new(width * height, sizeof *pixels);
    for (size_t y = 0; y < height; y++)
        for (size_t x = 0; x < width; x++)
            pixels[y * width + x] = picture->pixels[y / down * picture->width + x / across];
    return image_encode(pixels, (uint32_t)width, (uint32_t)height, png, error);
}

/* The frame starts as the cells under the heads. */
static void start_picture(struct picture *picture)
{
    const struct job *job = picture->job;
    const struct machine *machine = picture->machine;
    picture->progress = progress_start();
    picture->stoppable = !interrupted();
    picture->extent = extent_new(machine);
    picture->rows = MOST_PIXELS;
    if (!job->notes.layout.room)
        picture->rows = (size_t)MIN(inspect_steps(&job->notes, job->engine) + 1, MOST_PIXELS);
    for (size_t i = 0; i < machine->symbols.count; i++)
        picture->colours[i] = symbol_colour(i, machine->symbols.count);
    for (size_t t = 0; t < machine->tape_count; t++) {
        struct strip *strip = &picture->strips[t];
        mpz_inits(strip->first, strip->end, NULL);
        if (!number_get(machine->tapes[t].head, strip->first))
            mpz_set(strip->first, picture->extent.head);
        mpz_add_ui(strip->end, strip->first, 1);
    }
    for (size_t x = 0; x < COUNT_OF(picture->edges); x++)
        mpz_init(picture->edges[x]);
}

static void picture_free(struct picture *picture)
{
    for (size_t t = 0; t < picture->machine->tape_count; t++)
        mpz_clears(picture->strips[t].first, picture->strips[t].end, NULL);
    for (size_t x = 0; x < COUNT_OF(picture->edges); x++)
        mpz_clear(picture->edges[x]);
    extent_free(&picture->extent);
    free(picture->pixels);
}

bool diagram_draw(const struct job *job, struct buffer *png, struct error *error)
{
    SCOPED(picture) picture = {.job = job, .machine = job->notes.machine};
    start_picture(&picture);
    if (picture.stoppable)
        interrupt_catch();
    const size_t rows = draw(&picture);
    progress_clear(&picture.progress);
    interrupt_release();

    if (is_stopped(&picture))
        return FAIL(error, job->request->diagram, 0, "interrupted, so the diagram is not saved");
    if (!rows)
        return FAIL(
            error, job->deck->file, 0,
            "the store never shows the machine, so there is no diagram; compile the deck again");
    return encode(&picture, rows, png, error);
}
