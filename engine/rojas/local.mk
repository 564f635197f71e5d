engine_libengine_a_SOURCES += \
	%D%/dialect.c \
	%D%/read.c \
	%D%/reader.h \
	%D%/rojas.h \
	%D%/scan.c \
	%D%/step.c \
	%D%/symbolic.c
