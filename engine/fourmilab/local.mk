engine_libengine_a_SOURCES += \
	%D%/attendant.c \
	%D%/card.c \
	%D%/dialect.c \
	%D%/fourmilab.h \
	%D%/include.c \
	%D%/plot.c \
	%D%/read.c \
	%D%/reader.h \
	%D%/step.c \
	%D%/symbolic.c
