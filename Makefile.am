AM_CPPFLAGS = -I$(srcdir) $(DEPENDENCIES_CFLAGS) $(PNG_CFLAGS) $(CHECK_CFLAGS)
AM_CFLAGS = $(TMC_CFLAGS)
ARFLAGS = cr

# The commands are built into bin/, since tmc/ is a folder.
bin_PROGRAMS = bin/tmc bin/aerun bin/tmdiff
noinst_LIBRARIES = engine/libengine.a tmc/libtmc.a emit/libemit.a lib/liblib.a
LDADD = $(noinst_LIBRARIES) $(DEPENDENCIES_LIBS)

lib_liblib_a_SOURCES = lib/buffer.c lib/buffer.h lib/command.c lib/command.h lib/decode.c \
	lib/decode.h lib/error.c lib/error.h lib/file.c lib/file.h lib/limits.h lib/memory.c \
	lib/memory.h lib/names.c lib/names.h lib/random.h lib/text.c lib/text.h

emit_libemit_a_SOURCES = emit/branch_free.c emit/fourmilab.c emit/ladder.c emit/listing.c \
	emit/program.c emit/program.h emit/rojas.c emit/stages.h emit/tidy.c emit/writer.c \
	emit/writer.h

tmc_libtmc_a_SOURCES = tmc/compile.c tmc/compile.h tmc/machine.c tmc/machine.h tmc/printout.c \
	tmc/printout.h tmc/reference.c tmc/reference.h tmc/result.c tmc/result.h tmc/tapes.c \
	tmc/tapes.h tmc/write.h tmc/write_dot.c tmc/write_xml.c tmc/lower/frame.c tmc/lower/lower.h \
	tmc/lower/match.c tmc/lower/match.h tmc/lower/packed.c tmc/lower/sweep.c tmc/lower/sweep.h \
	tmc/lower/table.c tmc/read/jflap.c tmc/read/jflap.h tmc/read/jflap_expand.c tmc/read/native.c \
	tmc/read/read.c tmc/read/read.h tmc/read/standard.c tmc/read/tree.c tmc/read/tree.h

engine_libengine_a_SOURCES = engine/deck.c engine/deck.h engine/engine.c engine/engine.h \
	engine/mill.c engine/mill.h engine/profile.c engine/profile.h engine/store.c engine/store.h \
	engine/check/carried.c engine/check/carried.h engine/check/verdict.c engine/check/verdict.h \
	engine/fourmilab/card.c engine/fourmilab/dialect.c engine/fourmilab/fourmilab.h \
	engine/fourmilab/picture.c engine/fourmilab/plot.c engine/fourmilab/plot.h \
	engine/fourmilab/read.c engine/fourmilab/sketch.c engine/fourmilab/step.c \
	engine/rojas/dialect.c engine/rojas/read.c engine/rojas/rojas.h engine/rojas/sketch.c \
	engine/rojas/step.c engine/translate/assume.c engine/translate/assume.h engine/translate/code.h \
	engine/translate/generate.c engine/translate/ladder.c engine/translate/ladder.h \
	engine/translate/run.c engine/translate/sketch.c engine/translate/sketch.h \
	engine/translate/transfer.c engine/translate/translator.c engine/translate/translator.h \
	engine/check/tmdiff/campaign.c engine/check/tmdiff/campaign.h engine/check/tmdiff/class.c \
	engine/check/tmdiff/emulator.c engine/check/tmdiff/emulator.h engine/check/tmdiff/explain.c \
	engine/check/tmdiff/random.c engine/check/tmdiff/shrink.c engine/check/tmdiff/source.c \
	engine/check/tmdiff/source.h engine/check/tmdiff/summary.c engine/check/tmdiff/trial.c \
	engine/check/tmdiff/trial.h

bin_tmc_SOURCES = tmc/main.c
bin_tmdiff_SOURCES = engine/check/tmdiff/main.c
bin_aerun_SOURCES = engine/check/aerun/aerun.h engine/check/aerun/diagram.c \
	engine/check/aerun/drive.c engine/check/aerun/main.c engine/check/aerun/replay.c \
	engine/check/aerun/report.c engine/check/aerun/report_profile.c engine/check/aerun/trace.c
nodist_bin_aerun_SOURCES = page.c
bin_aerun_LDADD = $(LDADD) $(PNG_LIBS)

page = $(srcdir)/engine/check/aerun/page
page.c: $(page)/embed.sh $(page)/page.html $(page)/page.css $(page)/player.js
	$(AM_V_GEN)$(SHELL) $(page)/embed.sh $(page)/page.html $(page)/page.css $(page)/player.js >$@.new
	$(AM_V_at)mv $@.new $@
CLEANFILES = page.c
