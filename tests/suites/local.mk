if HAVE_CHECK
check_PROGRAMS = %D%/run
endif
tests_suites_run_LDADD = $(LDADD) $(CHECK_LIBS)
tests_suites_run_SOURCES = \
	%D%/aec.c \
	%D%/arithmetic.c \
	%D%/compile.c \
	%D%/emit.c \
	%D%/endless.c \
	%D%/findings.c \
	%D%/fourmilab.c \
	%D%/jflap.c \
	%D%/lib.c \
	%D%/main.c \
	%D%/xml.c \
	%D%/rle.c \
	%D%/rojas.c \
	%D%/rules.c \
	%D%/standard.c \
	%D%/suites.h \
	%D%/tables.c \
	%D%/tmdiff.c \
	%D%/translator.c \
	%D%/verify.c
