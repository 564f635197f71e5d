/* Saves the files that come of a run: --plot, --diagram and --html. */
#include "engine/aerun/job.h"
#include "lib/file.h"

/* Made from the files in page/ by embed.sh. */
extern const unsigned char page_html[], colours_css[], page_css[], timeline_js[], panels_js[],
    program_js[], player_js[];

/* Copies the page as far as a mark, and returns what follows the mark. */
static const char *copy_to(const char *page, const char *mark, struct buffer *html)
{
    const char *found = strstr(page, mark);
    buffer_bytes(html, page, (size_t)(found - page));
    return found + strlen(mark);
}

/* One file that holds the page, its style, its scripts and the recording, and needs no network.
 * page/page.html has a mark where each of the three goes. */
static void write_page(const struct job *job, struct buffer *html)
{
    const char *page = copy_to((const char *)page_html, "/* page.css */", html);
    buffer_format(html, "%s%s", colours_css, page_css);
    page = copy_to(page, "\"the recording\"", html);
    replay_record(job, html);
    page = copy_to(page, "/* the scripts */", html);
    buffer_format(html, "%s%s%s%s", timeline_js, panels_js, program_js, player_js);
    buffer_add(html, page);
}

/* This also frees the plot, so it is called whether or not one is wanted. */
static bool save_plot(struct job *job, struct error *error)
{
    SCOPED(buffer) svg = {0};
    if (job->plot.cut_short)
        fprintf(stderr, "aerun: warning: the plot is cut short at the limit of %d bytes\n",
                MOST_PLOT_BYTES);
    plot_finish(&job->plot, &svg);
    return !job->request->plot || file_write(job->request->plot, &svg, error);
}

static bool save_diagram(const struct job *job, struct error *error)
{
    SCOPED(buffer) png = {0};
    return diagram_draw(job, &png, error) && file_write(job->request->diagram, &png, error);
}

static bool save_page(const struct job *job, struct error *error)
{
    SCOPED(buffer) html = {0};
    write_page(job, &html);
    return file_write(job->request->html, &html, error);
}

bool save_files(struct job *job, struct error *error)
{
    command_doing("drawing", job->deck->file, "record less with --max-cards");
    if (!save_plot(job, error))
        return false;
    if (job->request->diagram && !save_diagram(job, error))
        return false;
    return !job->request->html || save_page(job, error);
}
