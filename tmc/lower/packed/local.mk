tmc_libtmc_a_SOURCES += \
	%D%/context.h \
	%D%/cross.c \
	%D%/packed.c \
	%D%/stack.c \
	%D%/step.c
