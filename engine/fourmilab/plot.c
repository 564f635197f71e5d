#include "engine/fourmilab/plot.h"

#include "lib/text.h"

enum { SHEET = 512, FARTHEST = 1000 };

static double coordinate(mpz_srcptr value)
{
    const double sheets =
        mpz_sizeinbase(value, 10) > 40 ? mpz_sgn(value) * FARTHEST : mpz_get_d(value) / 1e25;
    return sheets > FARTHEST ? FARTHEST : sheets < -FARTHEST ? -FARTHEST : sheets;
}

static void lift_pen(struct plot *plot)
{
    buffer_add(&plot->shapes, plot->pen_down ? "\"/>\n" : "");
    plot->pen_down = false;
}

/* Only a name or #rrggbb is a colour: SVG would also take the address of another file. */
static void start_line(struct plot *plot)
{
    const char *colour = plot->colour ? text_skip_space(plot->colour) : "";
    int length = *colour == '#';
    while (length < 32 && (text_is_letter(colour[length]) || text_is_digit(colour[length])))
        length++;
    buffer_format(&plot->shapes, "<polyline stroke=\"%.*s\" points=\"", length ? length : 5,
                  length ? colour : "black");
    plot->pen_down = true;
}

void plot_obey(struct plot *plot, char order, const char *rest, mpz_srcptr last)
{
    if (order == 'X' || order == 'Y') {
        *(order == 'X' ? &plot->x : &plot->y) = coordinate(last);
    } else if (order == '+' && plot->shapes.length > MOST_PLOT_BYTES) {
        plot->cut_short = true;
    } else if (order == '+') {
        if (!plot->pen_down)
            start_line(plot);
        buffer_format(&plot->shapes, "%.2f,%.2f ", (1 + plot->x) * SHEET / 2,
                      (1 - plot->y) * SHEET / 2 + (double)plot->sheet * SHEET);
    } else if (order == '-' || order == 'C' || order == 'P') {
        lift_pen(plot);
        plot->colour = order == 'C' ? rest : plot->colour;
        plot->sheet += order == 'P' && plot->shapes.length;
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
