tmc_libtmc_a_SOURCES += \
	%D%/context.h \
	%D%/control.c \
	%D%/room.c \
	%D%/transitions.c \
	%D%/search.c \
	%D%/stack.c
