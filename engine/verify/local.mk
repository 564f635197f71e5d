engine_libengine_a_SOURCES += \
	%D%/inspect.c \
	%D%/notes.c \
	%D%/notes.h \
	%D%/verdict.c \
	%D%/verify.h
