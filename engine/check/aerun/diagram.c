/* --diagram: the tapes side by side, with time running down. Rows are views of the store at evenly
 * spaced steps; where several cells share a pixel, their colours are averaged. */
#include <assert.h>
#include <png.h>

#include "engine/check/aerun/aerun.h"

enum { MOST_PIXELS = 1024, LARGEST_CELL = 24, GAP = 1 };

struct pixel {
    uint8_t channels[3];
};

struct strip {
    int64_t first, end; /* the cells that are ever written or visited in a row */
    size_t left, width; /* in the picture */
};

struct picture {
    const struct machine *machine;
    struct strip strips[MOST_TAPES];
    size_t rows, width;
    struct pixel *pixels; /* NULL while the strips are being measured */
};

static struct pixel symbol_colour(size_t symbol, size_t symbols)
{
    static const struct pixel first[] = {{{20, 22, 34}},  {{244, 238, 222}}, {{150, 138, 118}},
                                         {{74, 84, 116}}, {{176, 196, 184}}, {{104, 80, 92}}};
    const uint8_t shade = (uint8_t)(70 + 150 * symbol / symbols);
    return symbol < COUNT_OF(first)
               ? first[symbol]
               : (struct pixel){{shade, (uint8_t)(80 + symbol * 53 % 150), shade}};
}

static struct pixel state_colour(size_t state)
{
    static const struct pixel colours[] = {{{235, 64, 52}}, {{255, 140, 0}},  {{52, 120, 246}},
                                           {{40, 190, 90}}, {{220, 70, 220}}, {{0, 200, 210}},
                                           {{240, 220, 40}}};
    return colours[state % COUNT_OF(colours)];
}

static void widen(struct strip *strip, const struct result_tape *tape, int64_t length)
{
    for (int64_t i = 0; i < length; i++)
        if (tape->cells[i] || i == tape->head) {
            strip->first = i < strip->first ? i : strip->first;
            strip->end = i >= strip->end ? i + 1 : strip->end;
        }
}

static void paint(const struct picture *picture, const struct result *view, size_t index,
                  struct pixel *row)
{
    const struct strip *strip = &picture->strips[index];
    const struct result_tape *tape = &view->tapes[index];
    const int64_t cells = strip->end - strip->first;
    for (int64_t x = 0, width = (int64_t)strip->width; x < width; x++) {
        const int64_t first = strip->first + x * cells / width;
        const int64_t end = strip->first + (x + 1) * cells / width;
        struct pixel *pixel = &row[strip->left + (size_t)x];
        for (size_t channel = 0; channel < sizeof pixel->channels; channel++) {
            int64_t sum = 0;
            for (int64_t i = first; i < end; i++)
                sum += symbol_colour(tape->cells[i], picture->machine->symbols.count)
                           .channels[channel];
            pixel->channels[channel] = (uint8_t)(sum / (end - first));
        }
        /* Among many cells and steps to a pixel, heads would be only specks. */
        if (tape->head >= first && tape->head < end && cells <= 2 * width)
            *pixel = state_colour(view->state);
    }
}

static void take_row(struct picture *picture, const struct result *view, size_t row)
{
    for (size_t t = 0; t < picture->machine->tape_count; t++)
        if (picture->pixels)
            paint(picture, view, t, picture->pixels + row * picture->width);
        else
            widen(&picture->strips[t], &view->tapes[t], picture->machine->tapes[t].length);
}

/* Runs to the first view with at least so many steps, or to the end. */
static bool run_to_step(const struct job *job, struct engine *engine, uint64_t steps)
{
    while (engine->state == ENGINE_RUNNING && !(carried_at_view(&job->carried, engine) &&
                                                carried_steps(&job->carried, engine) >= steps)) {
        carried_watch_for(&job->carried, engine, steps);
        if (engine_run(engine, job->engine->cards.read) == PAUSE_LIMIT)
            return false;
    }
    return engine->state != ENGINE_FAULT;
}

/* Returns how many rows there were to take. */
static size_t take_rows(const struct job *job, struct picture *picture)
{
    const uint64_t steps = carried_steps(&job->carried, job->engine);
    struct engine *engine = drive_again(job, true);
    size_t row = 0;
    for (bool sound = true; sound && row < picture->rows; row += sound) {
        struct result view = {0};
        sound = run_to_step(job, engine,
                            row ? (uint64_t)((count_t)steps * row / (picture->rows - 1)) : 0) &&
                carried_view(&job->carried, engine, &view);
        if (sound)
            take_row(picture, &view, row);
        result_free(&view);
    }
    engine_free(engine);
    return row;
}

static void lay_out(struct picture *picture)
{
    const size_t tapes = picture->machine->tape_count;
    assert(tapes > 0);
    const size_t share = (MOST_PIXELS + GAP) / tapes - GAP;
    for (size_t t = 0; t < tapes; t++) {
        struct strip *strip = &picture->strips[t];
        const size_t cells = (size_t)(strip->end - strip->first);
        strip->left = t ? picture->width + GAP : 0;
        strip->width = cells < share ? cells : share;
        picture->width = strip->left + strip->width;
    }
    picture->pixels = memory_new(picture->rows * picture->width, sizeof *picture->pixels);
    memset(picture->pixels, 110, picture->rows * picture->width * sizeof *picture->pixels);
}

static size_t magnification(size_t pixels)
{
    return pixels > MOST_PIXELS / LARGEST_CELL ? MOST_PIXELS / pixels : LARGEST_CELL;
}

static bool encode(const struct picture *picture, size_t rows, struct buffer *png,
                   struct error *error)
{
    const size_t across = magnification(picture->width);
    const size_t down = magnification(rows);
    png_image image = {.version = PNG_IMAGE_VERSION,
                       .width = (uint32_t)(picture->width * across),
                       .height = (uint32_t)(rows * down),
                       .format = PNG_FORMAT_RGB};
    struct pixel *pixels = memory_new((size_t)image.width * image.height, sizeof *pixels);
    for (size_t y = 0; y < image.height; y++)
        for (size_t x = 0; x < image.width; x++)
            pixels[y * image.width + x] = picture->pixels[y / down * picture->width + x / across];
    png_alloc_size_t size = PNG_IMAGE_PNG_SIZE_MAX(image);
    const bool encoded =
        png_image_write_to_memory(&image, buffer_room(png, size), &size, 0, pixels, 0, NULL);
    png->length += encoded ? size : 0;
    free(pixels);
    return encoded || FAIL(error, NULL, 0, "cannot make the diagram: %s", image.message);
}

bool diagram_draw(const struct job *job, struct buffer *png, struct error *error)
{
    const uint64_t steps = carried_steps(&job->carried, job->engine);
    struct picture picture = {.machine = job->carried.machine,
                              .rows = steps < MOST_PIXELS ? steps + 1 : MOST_PIXELS};
    for (size_t t = 0; t < picture.machine->tape_count; t++)
        picture.strips[t] = (struct strip){.first = picture.machine->tapes[t].head,
                                           .end = picture.machine->tapes[t].head + 1};
    const size_t rows = take_rows(job, &picture);
    if (!rows)
        return FAIL(
            error, job->deck->file, 0,
            "the store never shows the machine, so there is no diagram; compile the deck again");
    lay_out(&picture);
    take_rows(job, &picture);
    const bool encoded = encode(&picture, rows, png, error);
    free(picture.pixels);
    return encoded;
}
