tmc_libtmc_a_SOURCES += \
	%D%/blocks.c \
	%D%/blocks.h \
	%D%/machine.c \
	%D%/machine.h \
	%D%/numbers.c \
	%D%/printout.c \
	%D%/printout.h \
	%D%/reference.c \
	%D%/reference.h \
	%D%/result.c \
	%D%/result.h \
	%D%/rle.c \
	%D%/search.c \
	%D%/search.h \
	%D%/sizing.c
