/* Saves the files that come of a run: --plot, --diagram and --html. */
#include "engine/aerun/job.h"
#include "lib/file.h"

/* Made from the files in page/ by embed.sh. */
extern const unsigned char page_html[];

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

/* One file that needs no network. page/page.html has a mark where the recording goes. */
static bool save_page(const struct job *job, struct error *error)
{
    static const char mark[] = "\"the recording\"";
    const char *page = (const char *)page_html;
    const char *found = strstr(page, mark);
    SCOPED(buffer) html = {0};
    buffer_bytes(&html, page, (size_t)(found - page));
    replay_record(job, &html);
    buffer_add(&html, found + strlen(mark));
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
