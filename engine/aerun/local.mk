bin_aerun_SOURCES = \
	%D%/diagram.c \
	%D%/job.h \
	%D%/load.c \
	%D%/main.c \
	%D%/png.c \
	%D%/replay.c \
	%D%/report.c \
	%D%/report_profile.c \
	%D%/request.c \
	%D%/run.c \
	%D%/trace.c
nodist_bin_aerun_SOURCES = page.c
bin_aerun_LDADD = $(LDADD) $(PNG_LIBS)

# The replay page.
page_files = \
	%D%/page/page.html \
	%D%/page/shared.css \
	%D%/page/page.css \
	%D%/page/shared.js \
	%D%/page/timeline.js \
	%D%/page/panels.js \
	%D%/page/program.js \
	%D%/page/player.js
page.c: %D%/page/embed.sh $(page_files)
	$(AM_V_GEN)$(SHELL) $(srcdir)/%D%/page/embed.sh >$@.new && mv $@.new $@
CLEANFILES += page.c
EXTRA_DIST += %D%/page/embed.sh $(page_files)
