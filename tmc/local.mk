tmc_libtmc_a_SOURCES = \
	%D%/advice.c \
	%D%/compile.c \
	%D%/compile.h \
	%D%/construction.c \
	%D%/fit.c \
	%D%/fit.h \
	%D%/watch.c \
	%D%/watch.h

bin_tmc_SOURCES = %D%/main.c
