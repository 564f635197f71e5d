engine_libengine_a_SOURCES += \
	%D%/alphabet.c \
	%D%/campaign.c \
	%D%/campaign.h \
	%D%/class.c \
	%D%/comparison.c \
	%D%/comparison.h \
	%D%/csv.c \
	%D%/emulator.c \
	%D%/explain.c \
	%D%/judge.c \
	%D%/marker.c \
	%D%/marking.c \
	%D%/marking.h \
	%D%/marking_report.c \
	%D%/random.c \
	%D%/shrink.c \
	%D%/source.c \
	%D%/source.h \
	%D%/summary.c \
	%D%/words.c \
	%D%/work.c

bin_tmdiff_SOURCES = %D%/main.c
