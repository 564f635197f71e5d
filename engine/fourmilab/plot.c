/* Turns the D cards into SVG: each series of points with the pen down is one polyline. */
#include "engine/fourmilab/fourmilab.h"

enum {
    SHEET = 512,      /* a sheet's side, in pixels */
    FARTHEST = 1000,  /* a point further off the sheet than this is drawn in to here */
    HUGE_DIGITS = 40, /* far beyond that, and a longer number might not fit a double */
    LONGEST_COLOUR = 32,
};

/* The mill's value for the edge of a sheet. */
static const double edge = 1e25;

static double coordinate(mpz_srcptr value)
{
    if (mpz_sizeinbase(value, 10) > HUGE_DIGITS)
        return mpz_sgn(value) * FARTHEST;
    const double scaled = mpz_get_d(value) / edge;
    const double capped = MIN(scaled, FARTHEST);
    return MAX(capped, -FARTHEST);
}

static void lift_pen(struct plot *plot)
{
    if (plot->pen_down)
        buffer_add(&plot->shapes, "\"/>\n");
    plot->pen_down = false;
}

/* Only a name or #rrggbb is a colour: SVG would also take the address of another file. */
static void write_colour(struct buffer *out, const char *colour)
{
    colour = text_skip_space(colour ? colour : "");
    size_t length = 0;
    if (*colour == '#')
        length++;
    while (length < LONGEST_COLOUR &&
           (text_is_letter(colour[length]) || text_is_digit(colour[length])))
        length++;
    if (length)
        buffer_bytes(out, colour, length);
    else
        buffer_add(out, "black");
}

static void draw_to_point(struct plot *plot)
{
    if (plot->shapes.length > MOST_PLOT_BYTES) {
        plot->cut_short = true;
        return;
    }
    if (!plot->pen_down) {
        buffer_add(&plot->shapes, "<polyline stroke=\"");
        write_colour(&plot->shapes, plot->colour);
        buffer_add(&plot->shapes, "\" points=\"");
        plot->pen_down = true;
    }
    /* SVG counts from the top left corner, and downward. */
    const double x = (1 + plot->x) * SHEET / 2;
    const double y = (1 - plot->y) * SHEET / 2 + (double)plot->sheet * SHEET;
    buffer_format(&plot->shapes, "%.2f,%.2f ", x, y);
}

void plot_obey(struct plot *plot, char order, const char *rest, mpz_srcptr last)
{
    switch (order) {
    case 'X':
        plot->x = coordinate(last);
        break;
    case 'Y':
        plot->y = coordinate(last);
        break;
    case '+':
        draw_to_point(plot);
        break;
    case '-':
        lift_pen(plot);
        break;
    case 'C':
        lift_pen(plot);
        plot->colour = rest;
        break;
    case 'P':
        lift_pen(plot);
        /* Asking for paper before anything is drawn leaves no blank sheet. */
        if (plot->shapes.length)
            plot->sheet++;
        break;
    default:
        break;
    }
}

void plot_finish(struct plot *plot, struct buffer *out)
{
    const size_t height = (plot->sheet + 1) * SHEET;
    lift_pen(plot);
    buffer_format(out,
                  "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%d\" height=\"%zu\" "
                  "viewBox=\"0 0 %d %zu\">\n"
                  "<rect width=\"100%%\" height=\"100%%\" fill=\"white\"/>\n<g fill=\"none\" "
                  "stroke-linejoin=\"round\">\n",
                  SHEET, height, SHEET, height);
    buffer_add(out, buffer_text(&plot->shapes));
    buffer_add(out, "</g>\n</svg>\n");
    buffer_free(&plot->shapes);
}
