/* The curve drawing apparatus, drawing into SVG. */
#ifndef ENGINE_FOURMILAB_PLOT_H
#define ENGINE_FOURMILAB_PLOT_H

#include <stdbool.h>

#include "lib/buffer.h"

enum { MOST_PLOT_BYTES = 64 << 20 };

/* Start from all zeros. */
struct plot {
    struct buffer shapes;
    const char *colour;
    double x, y; /* -1 to 1 across the sheet */
    size_t sheet;
    bool pen_down, cut_short;
};

/* Obeys the card D`order`, where `rest` is what follows and `last` is the mill's last value. */
void plot_obey(struct plot *plot, char order, const char *rest, mpz_srcptr last);
/* Appends the whole document, and frees the plot. Sheets stand one below another. */
void plot_finish(struct plot *plot, struct buffer *out);

#endif
