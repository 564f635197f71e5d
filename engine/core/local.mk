engine_libengine_a_SOURCES += \
	%D%/deck.c \
	%D%/deck.h \
	%D%/engine.h \
	%D%/mill.c \
	%D%/output.c \
	%D%/profile.c \
	%D%/store.c \
	%D%/store.h
