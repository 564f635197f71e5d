/* measure RUNS COMMAND...: prints the least CPU seconds of several runs, and the peak kilobytes.
 * The command's own output is dropped. */
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

enum { MAX_CARDS_REACHED = 4 };

static double seconds(struct timeval time)
{
    return (double)time.tv_sec + (double)time.tv_usec / 1e6;
}

int main(int argc, char **argv)
{
    struct rusage usage = {.ru_maxrss = 0};
    double spent = 0;
    double least = -1;
    for (long runs = argc > 2 ? strtol(argv[1], NULL, 10) : 0; runs > 0; runs--) {
        int status = 1;
        const pid_t child = fork();
        if (child == 0) {
            const int nowhere = open("/dev/null", O_WRONLY);
            if (nowhere >= 0 && dup2(nowhere, STDOUT_FILENO) >= 0)
                execvp(argv[2], argv + 2);
            _exit(127);
        }
        if (waitpid(child, &status, 0) != child || !WIFEXITED(status) ||
            (WEXITSTATUS(status) && WEXITSTATUS(status) != MAX_CARDS_REACHED)) {
            fprintf(stderr, "measure: %s failed\n", argv[2]);
            return 1;
        }
        getrusage(RUSAGE_CHILDREN, &usage);
        const double took = seconds(usage.ru_utime) + seconds(usage.ru_stime) - spent;
        spent += took;
        least = least < 0 || took < least ? took : least;
    }
    printf("%.4f %ld\n", least, usage.ru_maxrss);
    return least < 0;
}
