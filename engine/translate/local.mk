engine_libengine_a_SOURCES += \
	%D%/access.c \
	%D%/code.h \
	%D%/compile_x86.c \
	%D%/generate.c \
	%D%/ladder.c \
	%D%/listing.c \
	%D%/native.c \
	%D%/run.c \
	%D%/superblock.c \
	%D%/superblock.h \
	%D%/symbolic.c \
	%D%/symbolic.h \
	%D%/translator.c \
	%D%/translator.h \
	%D%/x86.h
